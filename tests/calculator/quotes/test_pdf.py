import sys

import pytest

from calculator.quotes.pdf.particulars import Particulars
from calculator.quotes.pdf.quote_html import InvalidRisk, quote_paper, worksheet_paper
from calculator.quotes.policies import quote_policy
from calculator.quotes.quoter import Quoter
from calculator.quotes.schedule import vehicle
from calculator.quotes.summary import Summary
from calculator.risk_files.reading import flattened
from manual.editions import visible_manual, visible_manuals
from manual.models import Edition
from manual.printing import renderer
from manual.printing.paper import render_pdf, static_folder
from tests.pdfs import read, text_of

URL = "/manuals/prairie-farm/calculators/truck/quote.pdf"
GRAIN = {"use": "Grain truck", "limit": "1000000"}


def paper(write, quoter, *risks):
    vehicles = [vehicle(flattened(risk)) for risk in risks]
    return write(quote_policy(quoter, risks), vehicles, Particulars())


def test_a_quote_shows_the_risk_the_premium_and_the_edition(client, sample):
    response = client.get(URL, GRAIN | {"accidents": "1"})
    text = text_of(response.content)
    assert response["Content-Type"] == "application/pdf"
    for words in ("Quote", "Grain truck", "$207", "1 January 2025"):
        assert words in text
    assert "Base premium" not in text
    worksheet = text_of(client.get(URL.replace("quote.pdf", "worksheet.pdf"), GRAIN | {"accidents": "1"}).content)
    assert "Base premium" in worksheet and "$207" in worksheet
    fonts = read(response.content).pages[0]["/Resources"]["/Font"].values()
    assert all("Ratebook-Sans" in font.get_object()["/BaseFont"] for font in fonts)


def test_a_referral_is_an_indication_and_a_declined_risk_has_no_price(client, sample):
    assert "(indication only): $206" in text_of(client.get(URL, GRAIN | {"use": "Café van"}).content)
    declined = text_of(client.get(URL, GRAIN | {"use": "Logging truck"}).content)
    assert "Not written" in declined and "$206" not in declined


@pytest.mark.parametrize(("change", "cause"), [({"limit": "lots"}, "Liability limit"), ({"limit": ""}, "is needed")])
def test_an_invalid_risk_gets_a_page_that_says_why(client, sample, change, cause):
    response = client.get(URL, GRAIN | change)
    assert response.status_code == 422 and cause in response.text


def test_a_draft_is_marked_and_only_for_staff(client, admin_client, draft):
    assert client.get(URL, GRAIN | {"edition": "next"}).status_code == 404
    assert "This edition is a draft" in text_of(admin_client.get(URL, GRAIN | {"edition": "next"}).content)


def test_a_withdrawn_edition_is_marked(client, sample):
    Edition.objects.filter(pk=sample.pk).update(status="withdrawn", effective_date=None)
    assert "This edition is withdrawn" in text_of(client.get(URL, GRAIN | {"edition": "2025"}).content)


def test_a_policy_has_a_schedule_and_a_total(sample):
    quoter = Quoter(visible_manual("prairie-farm", drafts=False), "truck")
    risks = [GRAIN, {"use": "Combine – Own fields", "limit": "200000"}]
    text = text_of(render_pdf(paper(quote_paper, quoter, *risks)))
    assert "Vehicle 2" in text and "Combine" in text and "$266" in text
    assert "Vehicle 2" in text_of(render_pdf(paper(worksheet_paper, quoter, *risks)))
    with pytest.raises(InvalidRisk, match="Vehicle 2: Liability limit"):
        paper(quote_paper, quoter, GRAIN, GRAIN | {"limit": "lots"})


def test_every_bundled_plan_prints_an_example(content):
    for visible in visible_manuals(drafts=False):
        for slug, plan in content(visible.manual.slug).plans.items():
            quoter = Quoter(visible, slug)
            risk = next(example["risk"] for example in plan["examples"] if example.get("status") != "invalid")
            total = quoter.quote(risk).result.total
            for write in (quote_paper, worksheet_paper):
                html = paper(write, quoter, risk)
                assert total is None or f"{total:,}" in html
                assert "None" not in html.replace(">None<", "")


def test_without_pango_a_request_says_what_to_install(client, sample, monkeypatch, tmp_path):
    (tmp_path / "weasyprint.py").write_text("raise OSError('cannot load library libpango')")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "weasyprint", raising=False)
    response = client.get(URL, GRAIN)
    assert response.status_code == 503 and "apt install libpango" in response.text


def test_the_renderer_fetches_only_static_files(tmp_path):
    private = tmp_path / "private.txt"
    private.write_text("not for printing")
    assert renderer.static_file(static_folder(), "static:icon.svg").startswith(b"<svg")
    for url in (private.as_uri(), f"static:{private}", "static:../pyproject.toml", "static:missing.css"):
        with pytest.raises(ValueError, match="own static files"):
            renderer.static_file(static_folder(), url)
    pdf = renderer.render(f'<link rel="attachment" href="{private.as_uri()}"><p>Text', static_folder())
    assert not read(pdf).attachments


def test_a_plan_with_no_total_leads_with_its_answer(content):
    example = content("intact-north").plans["renewal-record"]["examples"][0]
    quoter = Quoter(visible_manual("intact-north", drafts=False), "renewal-record")
    answer = Summary(quoter.quote(example["risk"])).values[0]
    text = text_of(render_pdf(paper(quote_paper, quoter, example["risk"])))
    assert text.index(f"{answer.label}: {answer.shown}") < text.index("As entered") and "$" not in text
