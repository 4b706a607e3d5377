import re
from datetime import date
from urllib.parse import urldefrag

import pytest

from manual.editions import visible_manual
from manual.models import Edition

ROOT = "/manuals/prairie-farm/"


def text_of(client, path, status=200):
    response = client.get(path)
    assert response.status_code == status
    return response.content.decode()


def reworded(admin_client, draft, body):
    section = draft.sections.get(slug="rules")
    section.body = body
    section.save()
    return text_of(admin_client, f"{ROOT}sections/rules/?edition=next").partition("<article")[2]


def test_a_section_links_terms_and_headings_and_has_neighbours(client, sample):
    page = text_of(client, f"{ROOT}sections/rules/")
    assert f'<a class="term" href="{ROOT}sections/records/#clear-record">clear record</a>' in page
    assert f'href="{ROOT}sections/rates/#liability"' in page
    assert re.search(r'<a[^>]*rel="next"[^>]*>.*Driving records', page)
    assert 'rel="prev"' not in page


def test_a_source_note_shows_beside_its_rule_and_in_the_errata(client, sample):
    page = text_of(client, f"{ROOT}sections/records/")
    assert page.index('id="clear-record"') < page.index("Two years or three.") < page.index('id="surcharges"')
    assert "Two years or three." in text_of(client, f"{ROOT}errata/")


def test_a_figure_in_a_sentence_follows_its_cell(admin_client, draft):
    table = draft.tables.get(slug="liability")
    table.rows = [row | {"premium": "4321"} for row in table.rows]
    table.save()
    assert ">$4,321</a> at the top limit" in text_of(admin_client, f"{ROOT}sections/rates/?edition=next")
    assert "4,321" not in text_of(admin_client, f"{ROOT}sections/rates/")


def test_links_stay_in_the_edition_being_read(admin_client, draft):
    assert "sections/rates/?edition=next#liability" in text_of(admin_client, f"{ROOT}sections/rules/?edition=next")


def test_what_staff_write_stays_text(admin_client, draft):
    page = reworded(admin_client, draft, "<script>alert(1)</script> [go](javascript:alert(1)) {{ 6|add:1 }}")
    assert "&lt;script&gt;" in page
    assert "{{ 6|add:1 }}" in page
    assert "<script" not in page
    assert 'href="javascript' not in page


@pytest.mark.parametrize(
    "body", ["[a](section:gone)", "[a](section:rates#gone)", "{{table:gone}}", "{{cell:liability, 99, 1, premium}}"]
)
def test_a_broken_reference_says_so(admin_client, draft, body):
    assert "Broken reference" in reworded(admin_client, draft, body)


@pytest.mark.parametrize(
    ("path", "cause"),
    [
        ("/manuals/prairie-fram/", "Did you mean “prairie-farm”?"),
        (f"{ROOT}sections/gone/", "has no section “gone”"),
        (f"{ROOT}?edition=next", "Its editions are: 2025."),
    ],
)
def test_what_is_not_there_is_named(client, sample, path, cause):
    assert cause in text_of(client, path, 404)


def test_the_date_picks_the_edition_and_renewals_have_their_own(sample, draft):
    dates = {"effective_date": date(2027, 1, 1), "renewal_date": date(2027, 2, 1)}
    Edition.objects.filter(pk=draft.pk).update(status="published", **dates)
    visible = visible_manual("prairie-farm", drafts=False)
    assert visible.in_force(date(2024, 12, 31)) is None
    assert visible.in_force(date(2026, 12, 31)) == visible.in_force(date(2027, 1, 31), renewal=True) == sample
    assert visible.in_force(date(2027, 1, 1)) == visible.in_force(date(2027, 2, 1), renewal=True) == draft


def test_a_proposal_is_never_picked_by_date(db):
    assert visible_manual("fa-nl-taxi", drafts=False).in_force(date.max).slug == "current"


def test_a_section_takes_two_queries_once_its_edition_is_in_memory(client, sample, django_assert_num_queries):
    client.get(f"{ROOT}sections/rates/")
    with django_assert_num_queries(2):  # the editions and the brand
        client.get(f"{ROOT}sections/rules/")


@pytest.mark.parametrize("manual", ["intact-north", "fa-nl-taxi", "echelon-qc", "qpf6", "western-conditions"])
def test_every_link_in_a_bundled_manual_leads_somewhere(client, content, manual):
    root, pages = f"/manuals/{manual}/", {}
    links = {f"{root}errata/", *(f"{root}sections/{slug}/" for slug in content(manual).nodes)}
    for path in sorted(links):
        pages[path] = text_of(client, path)
        links |= set(re.findall(rf'href="({root}(?:sections|tables)/[^"]*)"', pages[path]))
    for path, fragment in map(urldefrag, sorted(links)):
        if ".pdf" not in path:
            pages[path] = pages.get(path) or text_of(client, path.replace("&amp;", "&"))
            assert not fragment or f'id="{fragment}"' in pages[path], (path, fragment)
