"""Prints a manual's source notes as numbered footnotes."""

from django.template.loader import render_to_string

from manual.models import SourceNote
from manual.printing.fitting import UPRIGHT
from manual.printing.lettering import LEADING, Lettering, Picture, placed
from manual.printing.wrapping import SPACES, wrap

NOTE_SIZE = 7.5  # points, as in print.css


class Footnotes:
    """Numbers a document's source notes in the order that it meets them."""

    def __init__(self, lettering: Lettering) -> None:
        self.lettering = lettering
        self.numbers: dict[SourceNote, int] = {}

    def call(self, note: SourceNote, place: str = "") -> str:
        """The mark, with the text that goes to the foot of its page."""
        first = note not in self.numbers
        number = self.numbers.setdefault(note, len(self.numbers) + 1)
        text = render_to_string("print/_footnote.html", {"note": note, "number": number, "place": place})
        html = SPACES.sub(" ", text).strip()  # in a footnote, WeasyPrint would break the line at each newline
        anchor = f' id="note.{number}"' if first else ""
        return f'<sup{anchor}>[{number}]</sup><span class="footnote">{self._drawn(html) or html}</span>'

    def _drawn(self, html: str) -> str | None:
        """WeasyPrint sets all of a page's notes again for each one that it adds, which is quick only for pictures."""
        room = UPRIGHT / NOTE_SIZE  # even beside a landscape table, since a note can move on to an upright page
        lines = wrap(html, room)
        if lines is None:
            return None
        pieces = [piece for number, line in enumerate(lines) for piece in placed(line, 0, number * LEADING)]
        return self.lettering.image(Picture(pieces, room, len(lines) * LEADING, NOTE_SIZE))
