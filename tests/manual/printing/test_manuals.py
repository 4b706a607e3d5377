import io
import re

import pytest
from django.core.management import CommandError, call_command

from manual.models import Edition, Section, Table
from manual.printing import orders
from tests.pdfs import page_texts, read, text_of

ROOT = "/manuals/prairie-farm/"
pytestmark = pytest.mark.usefixtures("inline_jobs")


def test_the_whole_manual_has_a_cover_contents_bookmarks_links_and_errata(client, sample):
    response = client.get(f"{ROOT}manual.pdf")
    assert 'filename="prairie-farm-2025-manual.pdf"' in response["Content-Disposition"]
    pages, pdf = page_texts(response.content), read(response.content)
    assert "Prairie Mutual" in pages[0] and "Contents" not in pages[0]
    for number, text in enumerate(pages, 1):
        assert f"Page {number} of {len(pages)}" in text and "2025 edition, effective 1 January 2025" in text
        assert "Farm automobile manual" in text and "DRAFT" not in text

    contents, rules, (records,), rates, errata = pdf.outline
    for mark, title in ((rules, "Rules"), (records, "Driving records"), (rates, "Rates"), (errata, "Errata")):
        number = pdf.get_destination_page_number(mark) + 1
        assert mark.title == title and title in pages[number - 1]
        assert re.search(rf"{title}[ .]+{number}\b", pages[pdf.get_destination_page_number(contents)])

    links = [link.get_object()["/Dest"] for page in pdf.pages for link in page.get("/Annots", [])]
    assert "section.rates.liability" in links and set(links) <= set(pdf.named_destinations)
    assert "Two digits are swapped." in pages[pdf.get_destination_page_number(rates)]
    assert "Two digits are swapped." in pages[-1] and "The table says three." in pages[-1]


def test_a_section_prints_with_those_under_it(client, sample):
    text = text_of(client.get(f"{ROOT}sections/rules/print.pdf").content)
    assert "No accident in three years." in text and "The table says three." in text and "$206" not in text


@pytest.mark.parametrize("address", ["classes/print.pdf?q=cafe", "tables/classes/print.pdf?only.status=refer"])
def test_a_lookup_or_table_prints_the_rows_on_screen(client, sample, address):
    assert f'href="{ROOT}{address}"' in client.get(ROOT + address.replace("print.pdf", "")).text
    text = text_of(client.get(ROOT + address).content)
    assert "Café van" in text and "Grain truck" not in text and "1 of 4 rows" in text


def test_a_rate_group_lookup_prints_one_model_year(client, db):
    text = text_of(client.get("/manuals/intact-north/rate-groups/print.pdf?q=2021+f150+lariat+supercrew+4wd").content)
    assert "FORD F150 LARIAT SUPERCREW 4WD 21" in text and "2019" not in text


def test_a_class_lookup_prints_the_words_of_its_notes(client, db):
    text = text_of(client.get("/manuals/intact-north/classes/print.pdf?only.rating_note=D").content)
    assert "Note D: Driver training vehicles. Written only with dual controls." in text and "Note A" not in text


def test_the_print_page_picks_classes(client, sample):
    assert 'name="only.rating_class" value="07"' in client.get(f"{ROOT}print/").text
    text = text_of(client.get(f"{ROOT}rate-pages.pdf?only.rating_class=07").content)
    assert "$206" in text and "$119" not in text


@pytest.mark.parametrize(
    ("address", "status", "cause"),
    [
        ("rate-pages.pdf?only.rating_class=7", 400, "No row has “7” under Class"),
        ("rate-pages.pdf?only.limit=%00", 400, "under Limit"),
        ("rate-pages.pdf?only.rating_clas=07", 400, "rating_class"),
        ("rate-pages.pdf?only.premium=206", 400, "filtered by their keys"),
        ("rate-pages.pdf?table=nothing", 404, "no table"),
        ("sections/nothing/print.pdf", 404, "no section"),
        ("classes/print.pdf?q=zzzzzz", 400, "No row matches"),
        ("tables/classes/print.pdf?q=zzzzzz", 400, "No row matches"),
        ("tables/classes/print.pdf?q=" + "x" * 2000, 400, "characters"),
        ("rate-groups/print.pdf", 404, "no table of rate groups"),
    ],
)
def test_a_bad_request_names_its_cause(client, sample, address, status, cause):
    response = client.get(ROOT + address)
    assert response.status_code == status and cause in response.text


def test_a_cached_pdf_is_served_until_anything_on_its_pages_changes(
    client, sample, inline_jobs, django_assert_num_queries, settings
):
    settings.MIDDLEWARE = [name for name in settings.MIDDLEWARE if "limit_visitors" not in name]  # it counts in a table
    address = f"{ROOT}rate-pages.pdf?edition=2025"
    first = client.get(address).content
    with django_assert_num_queries(2):  # the editions, and the result
        assert client.get(f"{address}&unrelated=1").content == first
    assert len(inline_jobs) == 1 and "Superseded" not in text_of(first)

    Edition.objects.filter(manual=sample.manual, slug="next").update(status="published", effective_date="2025-06-01")
    assert "Superseded" in text_of(client.get(address).content)
    sample.manual.title = "Grain manual"
    sample.manual.save()
    assert "Grain manual" in text_of(client.get(address).content)


def test_a_draft_prints_as_last_saved_and_only_for_staff(client, admin_client, draft):
    address = f"{ROOT}sections/rules/print.pdf?edition=next"
    assert "DRAFT" in text_of(admin_client.get(address).content)
    assert client.get(address).status_code == 404
    section = Section.objects.get(edition=draft, slug="rules")
    section.body = "<img src=x> {{cell:gone, 1, a}}\n\n" + "\n".join(
        "|" + f"{cell}|" * 20 for cell in ["Heading", "-", "Lastword"]
    )
    section.save()
    text = text_of(admin_client.get(address).content)
    assert "<img src=x>" in text and "Broken reference" in text and text.count("Lastword") == 20


def printed(tmp_path, *arguments):
    errors = io.StringIO()
    call_command("print_manual", "prairie-farm", tmp_path / "out.pdf", *arguments, stdout=io.StringIO(), stderr=errors)
    return text_of((tmp_path / "out.pdf").read_bytes()) + errors.getvalue()


@pytest.mark.parametrize(
    ("arguments", "present", "absent"),
    [
        ("--rate-pages --filter rating_class=33 --filter limit=200000,1000000", "$119", "$206"),
        ("--section records --edition next", "DRAFT", "base premium"),
        ("--table classes --search truck --filter rating_class=07", "Grain truck", "Logging"),
    ],
)
def test_the_command_prints_a_part(sample, tmp_path, arguments, present, absent):
    text = printed(tmp_path, *arguments.split())
    assert present in text and absent not in text


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--filter a=b", "goes with"),
        ("--search a", "goes with --table"),
        ("--rate-pages --filter limit", "COLUMN=VALUE"),
        ("--table clases", "classes"),
        ("--edition 1999", "no edition"),
    ],
)
def test_the_command_names_a_fault_and_writes_nothing(sample, tmp_path, arguments, cause):
    with pytest.raises(CommandError, match=cause):
        printed(tmp_path, *arguments.split())
    assert not (tmp_path / "out.pdf").exists()


def test_the_command_checks_the_folder_first(sample, tmp_path):
    with pytest.raises(CommandError, match="Cannot write"):
        printed(tmp_path / "nowhere")


def test_the_command_replaces_only_a_pdf(sample, tmp_path):
    (tmp_path / "fleet.csv").write_text("use,limit")
    with pytest.raises(CommandError, match="already exists"):
        call_command("print_manual", "prairie-farm", tmp_path / "fleet.csv")
    assert (tmp_path / "fleet.csv").read_text() == "use,limit"


def test_a_manual_adds_tables_that_no_section_shows_and_names_those_too_long(draft, tmp_path, monkeypatch):
    monkeypatch.setattr(orders, "MAX_CELLS_IN_TEXT", 10)
    Table.objects.create(edition=draft, slug="fees", title="Fees", columns=[{"name": "fee"}], rows=[{"fee": "Stamp"}])
    text = printed(tmp_path, "--edition", "next")
    assert "Other tables" in text and "Stamp" in text
    assert "4 rows, too many to print here" in text and "“Classes” is too long" in text and "Logging" not in text
