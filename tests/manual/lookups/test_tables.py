"""Table pages, lookups, and the selection that they share."""

import re
from html import unescape

import pytest

from manual.editions import visible_manuals
from manual.links import Links, cell_id
from manual.lookups import select_lookup, select_rows, selection
from manual.reading import Reading

INTACT = "/manuals/intact-north/"


def test_every_table_and_lookup_opens(client, db):
    for visible in visible_manuals(drafts=False):
        reading = Reading(visible, visible.default())
        for url in [*map(reading.links.table, reading.content.grids), *(lookup.url for lookup in reading.lookups)]:
            assert re.search(r"<tbody>\s*<tr", client.get(url).text), url
    assert client.get("/manuals/qpf6/rate-groups/").status_code == client.get(f"{INTACT}tables/x/").status_code == 404


@pytest.mark.parametrize("slug, column", [("rate-groups", "y2021"), ("pro-rata", ""), ("liability", "premium")])
def test_a_link_to_a_cell_opens_its_page(client, content, slug, column):
    intact = content("intact-north")
    grid = intact.grids[slug]
    for row in (grid.rows[0], grid.rows[49], grid.rows[50], grid.rows[-1]):
        url = Links(intact.edition, pinned=False).cell(grid, row, column)
        assert f'id="{cell_id(grid, row, column)}"' in client.get(url).text
    assert "no such row" in client.get(f"{INTACT}tables/{slug}/?row=gone").text


def test_a_pivot_filters_on_its_keys_and_shows_its_notes(client, sample):
    page = client.get("/manuals/prairie-farm/tables/liability/", {"only.rating_class": "07"}).text
    assert "$175" in page and "$119" not in page and "2 of 4 cells" in page and "Two digits are swapped" in page
    page = client.get(f"{INTACT}tables/liability/", {"only.limit": "$1,000,000", "only.rating_class": "36"}).text
    assert "7 of 392 cells" in page and "/sections/liability-rates/" in page


def test_sorting_and_paging_keep_each_other_and_the_filter(client, db):
    url, seen = f"{INTACT}classes/?q=delivery&sort=-heavy_class", []
    while url:
        page = client.get(url).text
        assert 'aria-sort="descending"' in page
        seen += re.findall(r'<th scope="row" class="words">(.*?)<.*?data-label="Heavy class">(.*?)<', page)
        following = re.search(r'id="page-Next"\s+href="(.*?)"', page)
        url = following and f"{INTACT}classes/{unescape(following[1])}"
    assert len(seen) == len(set(seen)) == int(re.search(r"(\d+) of 221 rows", page)[1]) > 25
    assert [heavy for _, heavy in seen] == sorted((heavy for _, heavy in seen), reverse=True)


@pytest.mark.parametrize(
    "query", ["page=0", "page=x", "page=99", "sort=-", "sort=--use", "sort=a,b", "only.x=1", "row=."]
)
def test_an_odd_address_still_gives_a_page(client, db, query):
    for path in ("classes/", "tables/classes/", "tables/liability/"):
        assert client.get(f"{INTACT}{path}?{query}").status_code == 200


def test_a_class_shows_its_note_and_standing(client, db):
    plumber, garbage, mixer = (client.get(f"{INTACT}classes/", {"q": q}).text for q in ("plumber", "garbage", "mixers"))
    assert "Note A: Artisans" in plumber and "Price it, light" in plumber and "Price it, heavy" in plumber
    assert '<span class="badge decline">Not written' in garbage and "Price it" not in garbage
    assert "Price it, heavy" in mixer and "Price it, light" not in mixer


@pytest.mark.parametrize("few", [0, 2000])
def test_a_selection_sorts_figures_by_size_with_empty_cells_last(content, monkeypatch, few):
    monkeypatch.setattr(selection, "FEW", few)
    intact = content("intact-north")
    rows = select_rows(intact, intact.grids["rate-groups"], {"q": "f150", "sort": "y2012"})
    groups = [row.get("y2012") for row in rows]
    printed = [int(group) for group in groups if group]
    assert len(rows) == 18 and printed[0] == 8 and printed == sorted(printed) and not any(groups[len(printed) :])
    assert rows[2:4] == list(rows)[2:4] and rows[-1] == list(rows)[-1]


def test_forms_sort_by_their_numbers(content):
    intact = content("intact-north")
    codes = [row["code"] for row in select_rows(intact, intact.grids["endorsements"], {"sort": "code"})]
    assert codes.index("S.E.F. 9") < codes.index("S.E.F. 13d")


def test_a_number_finds_its_band(content):
    intact = content("intact-north")
    grid = intact.grids["short-rate-annual"]
    assert list(select_rows(intact, grid, {"q": "273"})) == [grid.find(["273"])]


def test_a_lookup_leaves_out_a_table_that_has_fewer_of_the_words(content):
    (found,) = select_lookup(content("intact-north"), "territories", {"q": "beaver creek yukon"})
    assert [row["community"] for row in found] == ["Beaver Creek"]


@pytest.mark.parametrize("role, path", [("classes", "classes/"), ("rate_groups", "rate-groups/")])
@pytest.mark.parametrize("rows", [[], [{"what": "Hay wagon", "size": "3"}, {"size": "4"}]])
def test_a_table_with_no_keys_or_no_rows_can_be_looked_up(admin_client, draft, role, path, rows):
    columns = [{"name": "what"}, {"name": "size", "type": "integer"}]
    draft.tables.create(slug="odd", title="Odd", role=role, columns=columns, rows=rows)
    query = {"q": "2021 wagon" if role == "rate_groups" else "wagon", "edition": "next", "manual": "prairie-farm"}
    for url in ("/search/", f"/manuals/prairie-farm/{path}", "/manuals/prairie-farm/tables/odd/"):
        response = admin_client.get(url, query)
        assert response.status_code == 200 and ("Hay " in response.text) == bool(rows), url


def test_price_it_light_undoes_a_heavy_quote_in_progress(client, db):
    light, heavy = re.findall(r'href="([^"]*)">Price it', client.get(f"{INTACT}classes/?q=plumber").text)
    for url, checked in ((heavy, True), (light, False)):
        box = re.search(r'<input type="checkbox"[^>]*name="heavy"[^>]*>', client.get(unescape(url), follow=True).text)
        assert ("checked" in box[0]) == checked
