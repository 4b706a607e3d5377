"""Made-up filings, printed from HTML."""

import io
from functools import cache

import pypdfium2
from weasyprint import HTML

STYLE = """
@page { size: letter; margin: 2.2cm;
  @top-right { content: "Harbour Mutual · Filing HM-7"; font: 8pt sans-serif }
  @bottom-center { content: "Page " counter(page); font: 8pt sans-serif } }
body { font: 10pt sans-serif } h1, h2 { bookmark-level: none } h1 { font-size: 16pt } h2 { font-size: 12pt }
table { border-collapse: collapse; margin: 1.5em 0 } td, th { padding: 3pt 12pt; text-align: left }
.ruled td, .ruled th { border: 0.5pt solid } .page { break-before: page }
"""
PROSE = "<p>The premium for each vessel is worked out from the tables of this part, and is rounded to the dollar.</p>"
BOATS = [["Code", "Boat", "Hull", "Cargo"], ["007", "Tug", "1.25", "41"], ["012", "Scow", "", "37"]]
BOATS += [["020", "Ferry", "0.90", ""], ["031", "Dredge", "2.10", "58"]]


def table_html(rows, *, ruled=True):
    head, *body = rows
    cells = "".join("<tr>" + "".join(f"<td>{cell}</td>" for cell in row) + "</tr>" for row in body)
    headings = "".join(f"<th>{cell}</th>" for cell in head)
    return f"<table class='{'ruled' if ruled else ''}'><thead><tr>{headings}</tr></thead>{cells}</table>"


def filing(rows=BOATS, title="Rule 2: Hull rates", *, ruled=True, more=""):
    return printed(
        f"<h1>Section A: Boats</h1><h2>Rule 1: Who is eligible</h2>{PROSE}<p>A boat over 25 years old is referred.</p>"
        f"<h2 class=page>{title}</h2>{PROSE}{table_html(rows, ruled=ruled)}{more}"
        f"<h1 class=page>Section B: Docks</h1><h2>Rule 3: Pilings</h2>{PROSE}"
    )


@cache
def printed(html):
    return HTML(string=f"<style>{STYLE}</style>{html}").write_pdf()


def with_a_picture_for_page(data, number):
    """As a scanner with no text recognition makes it."""
    source, scan, result = pypdfium2.PdfDocument(data), io.BytesIO(), io.BytesIO()
    source[number - 1].render(scale=3).to_pil().save(scan, "PDF", resolution=216)
    source.del_page(number - 1)
    source.import_pages(pypdfium2.PdfDocument(scan.getvalue()), index=number - 1)
    source.save(result)
    return result.getvalue()
