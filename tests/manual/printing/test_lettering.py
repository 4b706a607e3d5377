import re

import pypdfium2
import pytest

from manual.content import content_of
from manual.models import Section, SourceNote
from manual.printing import orders, rows
from manual.printing.jobs import print_document
from manual.printing.lettering import Picture
from manual.printing.manual_html import Document
from manual.printing.renderer import CannotPrint
from manual.printing.wrapping import wrap
from tests.manual.printing.geometry import FOOTNOTE_SIZE, drawn
from tests.manual.printing.test_rate_pages import add_table, assert_within_margins, column, printed
from tests.pdfs import page_texts, read, text_of


def lines(html, room):
    return ["".join(run.text for run in line) for line in wrap(html, room)]


@pytest.mark.parametrize(
    ("html", "room", "expected"),
    [
        ("", 5, []),
        (" one \n two ", 9, ["one two"]),
        ("one two three", 4, ["one two", "three"]),
        ("one two ", 3.5, ["one two"]),
        ("non-owned", 3, ["non-", "owned"]),
        ("<strong>Why</strong>: so<br>&lt;b&gt; &amp;amp;", 20, ["Why: so", "<b> &amp;"]),
    ],
)
def test_simple_html_wraps(html, room, expected):
    assert lines(html, room) == expected


@pytest.mark.parametrize(
    "html", ['<a href="#a">A</a>', "<em><strong>A</strong></em>", "東京", "e\u0301", "1,000–2,000"]
)
def test_what_cannot_be_drawn_whole_is_left_to_weasyprint(html):
    assert wrap(html, 4) is None


def test_drawn_rows_look_as_weasyprint_would_set_them(draft, monkeypatch):
    columns = [column("code", "code", True), column("words"), column("factor", "decimal")]
    stored = [{"code": f"É{n}", "words": "Жук & <œuf>" + " word" * 9 * n, "factor": f"1.{'5' * n}1"} for n in range(4)]
    add_table(draft, "factors", columns, stored)

    def seen():
        pdf = printed(content_of(draft), slugs=["factors"])
        picture = pypdfium2.PdfDocument(pdf)[0].render(scale=3, grayscale=True).to_pil()
        return drawn(read(pdf).pages[0])[0], sum(255 - shade for shade in picture.tobytes())

    ours, our_ink = seen()
    monkeypatch.setattr(rows, "wrap", lambda *text, **style: None)
    theirs, their_ink = seen()
    assert [piece.text.strip() for piece in ours] == [piece.text.strip() for piece in theirs]
    for one, other in zip(ours, theirs, strict=True):
        assert (one.left, one.top, one.size) == pytest.approx((other.left, other.top, other.size), abs=0.2)
    assert our_ink == pytest.approx(their_ink, rel=0.01)


def test_a_long_table_keeps_every_row_in_order_among_footnotes_and_tall_cells(draft):
    stored = [{"code": f"K{n}", "words": "some words " * (900 if n == 70 else 20)} for n in range(150)]
    table = add_table(draft, "long", [column("code", "code", True), column("words")], stored)
    for n in range(0, 150, 13):
        SourceNote.objects.create(edition=draft, table=table, row=[f"K{n}"], column="words", reason="Smudged. " * 40)
    draft.refresh_from_db()
    pdf = printed(content_of(draft), slugs=["long"])
    texts = [piece.text for page in read(pdf).pages for piece in drawn(page)[0]]
    assert [text for text in texts if re.fullmatch(r"K\d+", text)] == [row["code"] for row in stored]
    assert (text_of(pdf).count("some"), text_of(pdf).count("Smudged.")) == (149 * 20 + 900, 12 * 40)
    assert_within_margins(pdf)


@pytest.mark.parametrize("reason", ["Smudged.", "Smudged e\u0301."])
def test_a_short_footnote_takes_one_line(draft, reason):
    table = add_table(draft, "fees", [column("code", "code", True)], [{"code": "a"}])
    SourceNote.objects.create(edition=draft, table=table, printed="1", stored="2", reason=reason)
    draft.refresh_from_db()
    texts, _ = drawn(read(printed(content_of(draft), slugs=["fees"])).pages[0])
    assert len({round(piece.top) for piece in texts if piece.size == FOOTNOTE_SIZE}) == 1


def test_the_whole_of_a_large_manual_is_drawn_once_and_its_contents_are_right(content):
    stored = content("intact-north")
    document = Document(stored, orders.whole_manual(stored))
    pdf = read(print_document(document))
    assert {picture.times_drawn for picture in document.lettering.pictures.values()} == {1}

    pages = pdf.pages[1 : pdf.get_destination_page_number(pdf.outline[1])]
    leaders = [piece for page in pages for piece in drawn(page)[0] if re.fullmatch(r"\.+ \d+", piece.text)]
    targets = list(dict.fromkeys(link.get_object()["/Dest"] for page in pages for link in page["/Annots"]))
    places = pdf.named_destinations
    assert len(targets) > len(stored.nodes)
    assert [int(piece.text.split()[-1]) for piece in leaders] == [
        pdf.get_destination_page_number(places[target]) + 1 for target in targets
    ]
    assert {round(piece.right) for piece in leaders} == {558}


def test_a_long_title_in_the_contents_leaves_room_for_its_page_number(draft):
    Section.objects.filter(edition=draft, slug="rules").update(title="i " * 99 + "end")
    stored = content_of(draft)
    pdf = print_document(Document(stored, orders.whole_manual(stored)))
    assert re.search(r"end ?\.+ 3\b", page_texts(pdf)[1])
    assert_within_margins(pdf)


def test_no_pdf_is_made_if_weasyprint_skips_the_drawn_text(sample, monkeypatch):
    monkeypatch.setattr(Picture, "draw", lambda *details: None)
    with pytest.raises(CannotPrint, match="left the tables blank"):
        printed(content_of(sample))
