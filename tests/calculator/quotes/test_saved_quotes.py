import json
import re
import uuid
from pathlib import Path
from urllib.parse import urlencode

import pytest
from django.test import Client
from django.utils import timezone

from calculator.models import SavedQuote
from calculator.quotes.tables import SavedQuoteTable
from manual.models import Edition, Manual, Table
from manual.printing.renderer import CannotPrint
from tests.calculator.steps import COMBINE, GRAIN, TRUCK, follow, save, total, words
from tests.pdfs import text_of


def dearer(draft):
    table = Table.objects.get(edition=draft, slug="liability")
    table.rows = [row | {"premium": str(int(row["premium"]) + 20)} for row in table.rows]
    table.save()
    Edition.objects.filter(pk=draft.pk).update(status="published", effective_date="2025-06-01")


def test_a_saved_quote_and_its_pdf_outlast_its_edition_and_its_manuals_name(broker, sample, draft):
    address = save(broker, name="Éloïse <b>Côté</b>", reference="Q-7").url
    pdf = broker.get(f"{address}quote.pdf").content
    assert all(part in text_of(pdf) for part in ("Éloïse <b>Côté</b>", "Q-7", "$206"))
    dearer(draft)
    Edition.objects.filter(pk=sample.pk).update(status="withdrawn")
    Manual.objects.filter(pk=sample.manual_id).update(title="Renamed", slug="renamed")
    page = broker.get(address)
    assert total(page) == "$206"
    assert all(part in words(page) for part in ("Farm automobile manual", "Withdrawn: do not use"))
    assert broker.get(f"{address}quote.pdf").content == pdf
    assert total(broker.post(f"{address}copy/", follow=True)) == "$226"
    SavedQuote.objects.update(edition=None)
    assert (total(broker.get(address)), broker.get(f"{address}quote.pdf").content) == ("$206", pdf)


def test_todays_date_is_kept_with_the_answers(broker, printed):
    save(broker)
    assert SavedQuote.objects.get().record["vehicles"][0]["risk"] == GRAIN | {
        "effective_date": str(timezone.localdate())
    }


def test_a_record_in_the_first_format_still_opens(broker, sample, printed):
    address = save(broker).url
    SavedQuote.objects.update(**json.loads((Path(__file__).parent / "saved-format-1.json").read_text()))
    assert total(broker.get(address)) == "$412"
    assert "Vehicle 2: Spare" in words(broker.get(address))
    assert "2 vehicles" in words(broker.get("/quotes/"))
    assert total(broker.get(f"{address}reprice/?edition=2025")) == "No change"


def test_without_pango_the_pdf_is_made_later_as_it_would_have_been(broker, sample, printed):
    def refuse(html, static):
        raise CannotPrint("PDFs need Pango.")

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("manual.printing.renderer.render", refuse)
        address = save(broker).url
        assert broker.get(f"{address}quote.pdf").status_code == 503
    Edition.objects.filter(pk=sample.pk).update(status="withdrawn", title="Gone")
    first = broker.get(f"{address}quote.pdf").content
    assert b"2025 edition" in first
    assert b"WITHDRAWN" not in first
    assert broker.get(f"{address}quote.pdf").content == first


def test_repricing_shows_the_difference(broker, draft, printed):
    address = save(broker).url
    assert broker.get(f"{address}reprice/?edition=next").status_code == 404
    dearer(draft)
    assert "Liability $206 $226 +$20 (+9.7%)" in words(broker.get(f"{address}reprice/?edition=next"))


def test_a_missing_rate_is_not_repriced_as_zero(broker, draft, printed):
    address = save(broker).url
    table = Table.objects.get(edition=draft, slug="liability")
    table.rows = [{name: cell for name, cell in row.items() if name != "premium"} for row in table.rows]
    table.save()
    Edition.objects.filter(pk=draft.pk).update(status="published")
    assert "Total $206 No price —" in words(broker.get(f"{address}reprice/?edition=next"))


def test_a_double_click_saves_once(broker, printed):
    once = uuid.uuid4()
    assert save(broker, once=once).url == save(broker, once=once).url
    assert (SavedQuote.objects.count(), len(printed)) == (1, 1)


def test_a_visitor_signs_in_and_loses_nothing(client, django_user_model, sample):
    django_user_model.objects.create_user("broker", password="secret")
    login = client.get(f"{TRUCK}save/?{urlencode(GRAIN)}").url
    assert total(client.post(login, {"username": "broker", "password": "secret"}, follow=True)) == "$206"


@pytest.mark.parametrize(
    ("risk", "fields", "said"),
    [
        (GRAIN | {"edition": "next"}, {}, "A draft edition can still change"),
        (GRAIN | {"limit": "7"}, {}, "needs a fix"),
        (GRAIN, {"name": " \0", "reference": "Q-7"}, "This field is required"),
        (GRAIN, {"name": "x" * 201}, "at most 200 characters"),
        (GRAIN, {"seen": "2025 ok 150 1"}, "The result has changed"),
    ],
)
def test_what_cannot_be_saved_says_why(admin_client, sample, risk, fields, said):
    assert said in words(save(admin_client, risk, **fields))
    assert not SavedQuote.objects.exists()


def test_only_its_owner_can_reach_it(broker, admin_client, printed):
    address = save(broker).url
    for tail in ("", "quote.pdf", "reprice/", "delete/"):
        assert admin_client.get(address + tail).status_code == 404
        assert Client().get(address + tail).url.startswith("/login/")
    assert admin_client.post(f"{address}copy/").status_code == 404
    admin_client.post(f"{address}delete/")
    owner = SavedQuote.objects.get().owner_id
    for page in ("/quotes/", f"/admin/auth/user/{owner}/delete/"):
        assert "Tremblay" not in admin_client.get(page).text
    broker.post(f"{address}delete/")
    assert not SavedQuote.objects.exists()


def test_finding_forgives_case_and_accents_and_no_header_holds_a_name(broker, printed, django_assert_max_num_queries):
    saved = save(broker, name="Zoë <b>Tremblay</b>", reference="Q-7")
    save(broker, name="Other Farms")
    found = broker.post("/quotes/", {"words": "TREMBLAY zoe q-7"})
    with django_assert_max_num_queries(12):
        page = broker.get(found.url)
    assert "Zoë &lt;b&gt;Tremblay" in page.text
    assert "Other Farms" not in page.text
    assert "Other Farms" in broker.get("/quotes/").text
    for response in (saved, found, page, broker.get(f"{saved.url}quote.pdf"), broker.post(f"{saved.url}copy/")):
        assert "tremblay" not in f"{response.headers} {response.cookies}".lower()
        assert "no-store" in response["Cache-Control"]


def test_a_refund_can_be_saved_and_reopened_in_its_calculator(broker, printed):
    risk = {"premium": "1000", "start_date": "2026-01-01", "cancel_date": "2026-07-01", "method": "pro_rata"}
    page = broker.get(save(broker, risk, calculator="/manuals/intact-north/calculators/cancellation/").url)
    assert total(follow(broker, page.context["calculator"])) == total(page) != "No total"
    assert "Copy and change" not in page.text


def test_my_quotes_sorts_and_pages(broker, printed):
    save(broker, GRAIN, name="bravo")
    save(broker, COMBINE, name="Charlie")
    save(broker, GRAIN | {"use": "Logging truck"}, name="Alpha")

    def clients(query):
        return re.findall(r"Alpha|bravo|Charlie", broker.get(f"/quotes/?{query}").text)

    assert 'href="?sort=client"' in broker.get("/quotes/?page=1").text
    assert clients("") == ["Alpha", "Charlie", "bravo"]
    assert clients("sort=client") == ["Alpha", "bravo", "Charlie"]
    assert clients("sort=total") == ["Charlie", "bravo", "Alpha"]
    assert clients("sort=-total") == ["bravo", "Charlie", "Alpha"]
    assert clients("sort=client&per_page=2&page=2") == ["Charlie"]
    assert len(clients("sort=found_by&page=x&per_page=0")) == 3


def test_each_column_of_saved_quotes_has_its_own_heading():
    headings = [column.header for column in SavedQuoteTable(SavedQuote.objects.none()).columns]
    assert headings == ["Client", "Reference", "Calculator", "Saved", "By", "Total"]
