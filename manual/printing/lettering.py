"""Text that Ratebook draws itself, because WeasyPrint spends several boxes on every cell and line.

WeasyPrint takes each piece for a picture, so it still places it and breaks the pages. In the PDF it is ordinary text.
"""

from collections import defaultdict
from itertools import groupby
from typing import Any, NamedTuple

from manual.printing.fonts import Face, embed
from manual.printing.metrics import face
from manual.printing.renderer import CannotPrint
from manual.printing.wrapping import Run

PIXELS = 4 / 3  # in a point
LEADING = 1.22  # ems, as tables and footnotes have it in print.css
CONTENTS_SIZE, RIGHT_EDGE = 9.5, 558  # points, as in print.css


class Piece(NamedTuple):
    """Placed in ems from the top left of its picture."""

    left: float
    baseline: float
    face: Face
    text: str


def placed(line: list[Run], left: float, top: float) -> list[Piece]:
    pieces = []
    for font, runs in groupby((run for run in line if run.text), lambda run: run.face):
        text = "".join(run.text for run in runs)
        pieces.append(Piece(left, top + (LEADING + font.ascent - font.descent) / 2, font, text))
        left += font.width(text)
    return pieces


class Picture:
    """Has the two methods that WeasyPrint asks of a picture. Its width and height are in ems of `size` points."""

    def __init__(self, pieces: list[Piece], width: float, height: float, size: float) -> None:
        self.pieces, self.width, self.height, self.size = pieces, width, height, size
        self.times_drawn = 0

    def get_intrinsic_size(self, *_: Any) -> tuple[float, float, None]:
        return self.width * self.size * PIXELS, self.height * self.size * PIXELS, None

    def draw(self, stream: Any, across: float, down: float, style: Any) -> None:
        x, y = across / self.width, down / self.height
        operators = ["BT", f"{100 * x / y:.2f} Tz"]  # the letters narrow if it is given less room than it asked for
        for font, pieces in groupby(self.pieces, lambda piece: piece.face):
            operators.append(f"/{font.name} {y:.3f} Tf")
            for piece in pieces:
                operators.append(f"1 0 0 -1 {piece.left * x:.2f} {piece.baseline * y:.2f} Tm")
                operators.append(f"[<{piece.text.encode('utf-16-be').hex()}>] TJ")
        stream.set_color(style["color"])
        stream.stream.append("\n".join([*operators, "ET"]).encode())
        self.times_drawn += 1


class Leader(Picture):
    """Dots from the end of a title in the contents to the right margin, and the page that the title is on."""

    def __init__(self, anchor: str, bold: bool) -> None:
        super().__init__([], 0.25, 0.5, CONTENTS_SIZE)  # a speck on the baseline, from which the dots run on
        self.anchor, self.face, self.page = anchor, face(bold), ""

    def draw(self, stream: Any, across: float, down: float, style: Any) -> None:
        start, _ = stream.ctm.transform_point(0, 0)
        room = (RIGHT_EDGE - start) / self.size
        dots = int((room - self.width - self.face.width(f" {self.page}")) / self.face.width("."))
        text = f"{'.' * dots} {self.page}"
        self.pieces = [Piece(room - self.face.width(text), self.height, self.face, text)]
        super().draw(stream, across, down, style)


class Lettering:
    """The pictures of one document."""

    def __init__(self) -> None:
        self.pictures: dict[str, Picture] = {}

    def image(self, picture: Picture) -> str:
        url = f"text:{len(self.pictures)}"
        self.pictures[url] = picture
        return f"<img src={url}>"

    def laid_out(self, document: Any) -> None:
        """Numbers the contents. With target-counter(), WeasyPrint would lay them out three times."""
        pages: dict[str, str] = {}
        for number, page in enumerate(document.pages, 1):
            for anchor in page.anchors:
                pages.setdefault(anchor, str(number))
        for picture in self.pictures.values():
            if isinstance(picture, Leader):
                picture.page = pages.get(picture.anchor, "")

    def drawn(self, document: Any, pdf: Any) -> None:
        """Adds the fonts."""
        if self.pictures and not any(picture.times_drawn for picture in self.pictures.values()):
            raise CannotPrint("This version of WeasyPrint left the tables blank. Install the one in requirements.txt.")
        letters: dict[Face, set[str]] = defaultdict(set)
        for picture in self.pictures.values():
            for piece in picture.pieces:
                letters[piece.face].update(piece.text)
        for font, used in letters.items():
            embed(pdf, font, used)
