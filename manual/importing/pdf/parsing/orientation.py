"""Turns a page's own coordinates into those of the page as it is read."""

import math
from collections import Counter
from typing import NamedTuple

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from manual.importing.pdf.pages import Box

SAMPLED_LETTERS = 200


class Upright(NamedTuple):
    """`angle` is the way that most of the text runs: degrees anticlockwise, in steps of 90."""

    angle: int
    matrix: pdfium.PdfMatrix
    width: float
    height: float

    def box(self, left: float, bottom: float, right: float, top: float) -> Box:
        return Box(*self.matrix.on_rect(left, bottom, right, top))


def upright_of(page: pdfium.PdfPage, text: pdfium.PdfTextPage) -> Upright:
    left, bottom, right, top = page.get_bbox()
    angles: Counter[int] = Counter()
    matrix, count = raw.FS_MATRIX(), text.count_chars()
    for index in range(0, count, count // SAMPLED_LETTERS + 1):
        if not raw.FPDFText_IsGenerated(text, index) and raw.FPDFText_GetMatrix(text, index, matrix):
            angles[round(math.degrees(math.atan2(matrix.b, matrix.a)) / 90) % 4 * 90] += 1
    angle = angles.most_common(1)[0][0] if angles else page.get_rotation()
    turns = {
        0: (1, 0, 0, -1, -left, top),
        90: (0, 1, 1, 0, -bottom, -left),
        180: (-1, 0, 0, 1, right, -bottom),
        270: (0, -1, -1, 0, top, right),
    }
    width, height = right - left, top - bottom
    if angle in (90, 270):
        width, height = height, width
    return Upright(angle, pdfium.PdfMatrix(*turns[angle]), width, height)
