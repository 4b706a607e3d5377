from dataclasses import replace

import pytest

from manual.content import content_of
from manual.models import SourceNote, Table
from manual.printing import orders
from manual.printing.jobs import print_document
from manual.printing.manual_html import Document
from manual.printing.rate_pages import keys_to_pick, rate_pages, rate_tables
from tests.manual.printing.geometry import drawn, missing_cells, printed_cells, squeezed
from tests.pdfs import page_texts, read, text_of


def printed(content, filters=None, slugs=()):
    return print_document(Document(content, rate_pages(content, filters or {}, slugs)))


def assert_within_margins(pdf):
    for page in read(pdf).pages:
        texts, _ = drawn(page)
        assert sorted(map(int, page.mediabox[2:])) == [612, 792]
        assert [p for p in texts if p.left < 39 or p.right > page.mediabox[2] - 39 or p.top > page.mediabox[3]] == []


@pytest.mark.parametrize(
    ("manual", "edition"),
    [
        ("intact-north", None),
        ("fa-nl-taxi", "current"),
        ("fa-nl-taxi", "proposed"),
        ("echelon-qc", None),
        ("qpf6", None),
        ("western-conditions", None),
    ],
)
def test_every_stored_rate_stands_in_its_row_and_column_with_its_notes(content, manual, edition):
    stored = content(manual, edition)
    pdf = printed(stored)
    cells = printed_cells(pdf)
    text = squeezed("".join(piece.text for page in read(pdf).pages for piece in drawn(page)[0]))
    for grid in rate_tables(stored):
        assert missing_cells(grid, cells[squeezed(grid.title)]) == []
        assert all(squeezed(note.reason) in text for note in stored.table_notes(grid.slug))
    assert_within_margins(pdf)


def test_a_broker_prints_some_classes_and_rate_groups_as_the_trade_lays_them_out(content):
    stored = content("intact-north")
    assert {"rating_class", "rate_group"} <= {key.name for key in keys_to_pick(stored)}
    wanted = {"rating_class": ["35"], "rate_group": ["20", "21"]}
    pdf = printed(stored, wanted, ["liability", "collision", "interurban-liability"])
    cells, collision = printed_cells(pdf), stored.grids["collision"]
    for grid in (stored.grids["liability"], collision):
        kept = grid.matching(wanted)
        assert missing_cells(replace(grid, rows=kept), cells[squeezed(grid.title)]) == []
        assert len(missing_cells(grid, cells[squeezed(grid.title)])) == len(grid.rows) - len(kept)
    assert any(text == "$603" and {"21", "$500"} <= above for text, above, _ in cells[squeezed(collision.title)])
    assert "Class: 35; Rate group: 20, 21" in text_of(pdf) and "Interurban" not in text_of(pdf)


def test_reading_back_notices_two_swapped_cells(sample):
    grid = content_of(sample).grids["liability"]
    first, second, *rest = grid.rows
    swapped = [first | {"premium": second["premium"]}, second | {"premium": first["premium"]}, *rest]
    cells = printed_cells(printed(content_of(sample)))[squeezed(grid.title)]
    assert (len(missing_cells(grid, cells)), len(missing_cells(replace(grid, rows=swapped), cells))) == (0, 2)


def column(name, kind="text", key=False, label=""):
    return {"name": name, "type": kind, "key": key, "label": label}


AWKWARD = {
    "wide": (
        [column("code", "code", True), *(column(f"c{i}", "money") for i in range(30))],
        [{"code": f"K{r}", **{f"c{i}": f"{r * 1000 + i}" for i in range(30) if (r + i) % 3}} for r in range(34)],
        [],
    ),
    "long-words": (
        [column("name", key=True, label="W" * 90), column("words"), column("sum", "money", label="M" * 60)],
        [{"name": "é" * 200 + str(r), "words": "w" * 400 + " <b>and</b> more" * 20, "sum": "9" * 12} for r in range(2)],
        [],
    ),
    "many-keys": (
        [*(column(f"key{i}", "code", True) for i in range(12)), column("rate", "decimal")],
        [{**{f"key{i}": f"LONGCODE{i}{r}" for i in range(12)}, "rate": f"1.{r}"} for r in range(2)],
        [],
    ),
    "all-across": (
        [column("limit", "money", True), column("base", "money"), column("each", "percent")],
        [{"limit": f"{r}000000", "base": f"{r}1", "each": f"{r}.5"} for r in range(1, 15)],
        ["limit"],
    ),
    "no-keys": ([column(f"c{i}") for i in range(20)], [{f"c{i}": f"value{i}" for i in range(20)}], []),
    "only-keys": ([column("a", key=True), column("b", key=True)], [{"a": "x", "b": "y"}], ["b"]),
    "empty": ([column("a", key=True), column("b", key=True), column("c")], [], ["b"]),
}


def add_table(draft, slug, columns, rows, across=(), **more):
    table = Table.objects.create(
        edition=draft, slug=slug, title=slug, columns=columns, rows=rows, across=list(across), rate_page=True, **more
    )
    draft.refresh_from_db()
    return table


def test_no_column_of_an_awkward_table_is_cut_off(draft):
    for slug, shape in AWKWARD.items():
        add_table(draft, slug, *shape)
    stored = content_of(draft)
    pdf = printed(stored, slugs=list(AWKWARD))
    cells = printed_cells(pdf)
    for slug in AWKWARD:
        assert missing_cells(stored.grids[slug], cells.get(slug, [])) == []
    assert_within_margins(pdf)
    across = {
        words: page.mediabox[2]
        for page in read(pdf).pages
        for words in (p.text.strip() for p in drawn(page)[0] if p.size == 12.5)
    }
    assert (across["wide"], across["many-keys"], across["no-keys"]) == (792, 792, 612)
    assert "This table has no rows." in text_of(pdf) and all("DRAFT" in page for page in page_texts(pdf))


def test_decimal_points_line_up_and_a_note_mark_does_not_move_them(draft):
    rows = [{"code": "a", "factor": "1"}, {"code": "b", "factor": "2.5"}, {"code": "c", "factor": "3.125"}]
    table = add_table(draft, "factors", [column("code", "code", True), column("factor", "decimal")], rows)
    SourceNote.objects.create(edition=draft, table=table, row=["b"], column="factor", reason="Smudged.")
    draft.refresh_from_db()
    texts, _ = drawn(read(printed(content_of(draft), slugs=["factors"])).pages[0])
    lefts = [piece.left for piece in texts if piece.text in ("1", "2.5", "3.125")]
    assert len(lefts) == 3 and max(lefts) - min(lefts) < 0.1


def test_too_many_cells_are_refused_before_any_layout(sample, monkeypatch):
    monkeypatch.setattr(orders, "MAX_CELLS", 3)
    with pytest.raises(orders.BadOrder, match="has 4 table cells, and one PDF holds at most 3"):
        rate_pages(content_of(sample), {})
