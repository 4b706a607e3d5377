"""Prints a manual's source notes as numbered footnotes."""

from django.template.loader import render_to_string

from manual.models import SourceNote


class Footnotes:
    """Numbers a document's source notes in the order that it meets them."""

    def __init__(self) -> None:
        self.numbers: dict[SourceNote, int] = {}

    def call(self, note: SourceNote, place: str = "") -> str:
        """The mark, with the text that goes to the foot of its page."""
        first = note not in self.numbers
        number = self.numbers.setdefault(note, len(self.numbers) + 1)
        context = {"note": note, "number": number, "first": first, "place": place}
        return render_to_string("print/_footnote.html", context).strip()
