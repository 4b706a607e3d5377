"""A page's ruled lines, shaded areas and pictures."""

from collections.abc import Iterator
from ctypes import c_float, c_int, c_uint
from itertools import pairwise
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from manual.importing.limits import MAX_PAGE_OBJECTS, at_most
from manual.importing.pdf.pages import Box, Page, Rule
from manual.importing.pdf.parsing.orientation import Upright

THICKEST_RULE = 3.2
SLACK = 1.2  # ruled lines closer than this are one
WIDEST_DASH_GAP = 3.2
DEEPEST_FORM = 15
WHITE = 245

Colour = tuple[int, int, int]
Point = tuple[float, float]


def read_drawings(source: pdfium.PdfPage, upright: Upright, page: Page) -> int:
    """Fills in the page, and returns how many objects it has."""
    fills: list[tuple[Box, Colour]] = []
    count = 0
    for drawn, matrix in _objects(source, upright.matrix):
        kind = raw.FPDFPageObj_GetType(drawn)
        count += 1 + max(raw.FPDFPath_CountSegments(drawn), 0) // 10
        at_most(count, MAX_PAGE_OBJECTS, "objects", f"Page {page.number}")
        if kind == raw.FPDF_PAGEOBJ_IMAGE:
            page.pictures.append(Box(*_placed(drawn, matrix).on_rect(0, 0, 1, 1)))
        elif kind == raw.FPDF_PAGEOBJ_PATH:
            page.has_drawing = True
            _read_path(drawn, _placed(drawn, matrix), page, fills)
    _sort_fills(fills, page)
    page.horizontals, page.verticals = _joined(page.horizontals), _joined(page.verticals)
    return count


def _objects(holder: Any, matrix: pdfium.PdfMatrix, depth: int = 0) -> Iterator[tuple[Any, pdfium.PdfMatrix]]:
    """Each object, inside forms too, with the matrix of what holds it."""
    count = raw.FPDFFormObj_CountObjects if depth else raw.FPDFPage_CountObjects
    get = raw.FPDFFormObj_GetObject if depth else raw.FPDFPage_GetObject
    for index in range(count(holder)):
        drawn = get(holder, index)
        yield drawn, matrix
        if raw.FPDFPageObj_GetType(drawn) == raw.FPDF_PAGEOBJ_FORM and depth < DEEPEST_FORM:
            yield from _objects(drawn, _placed(drawn, matrix), depth + 1)


def _placed(drawn: Any, outer: pdfium.PdfMatrix) -> pdfium.PdfMatrix:
    own = raw.FS_MATRIX()
    raw.FPDFPageObj_GetMatrix(drawn, own)
    return pdfium.PdfMatrix.from_raw(own).multiply(outer)


def fill_colour(drawn: Any) -> Colour:
    """As it shows on white paper."""
    red, green, blue, alpha = c_uint(), c_uint(), c_uint(), c_uint(255)
    raw.FPDFPageObj_GetFillColor(drawn, red, green, blue, alpha)
    shown = [255 - (255 - part.value) * alpha.value // 255 for part in (red, green, blue)]
    return shown[0], shown[1], shown[2]


def _read_path(path: Any, matrix: pdfium.PdfMatrix, page: Page, fills: list[tuple[Box, Colour]]) -> None:
    filled, stroked = c_int(), c_int()
    raw.FPDFPath_GetDrawMode(path, filled, stroked)
    outlines = _outlines(path, matrix)
    if stroked.value:
        for points in outlines:
            for side in pairwise(points):
                _add_rule(_bounds(list(side)), page)
    if filled.value:
        boxes = [_bounds(points) for points in outlines if len(points) > 2]
        if len(boxes) == 2 and _is_inside(boxes[1], boxes[0]):
            boxes = _frame(boxes[0], boxes[1])
        elif len(boxes) == 2 and _is_inside(boxes[0], boxes[1]):
            boxes = _frame(boxes[1], boxes[0])
        colour = fill_colour(path)
        fills += [(box, colour) for box in boxes]


def _outlines(path: Any, matrix: pdfium.PdfMatrix) -> list[list[Point]]:
    outlines: list[list[Point]] = []
    x, y = c_float(), c_float()
    for index in range(raw.FPDFPath_CountSegments(path)):
        segment = raw.FPDFPath_GetPathSegment(path, index)
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        if not outlines or raw.FPDFPathSegment_GetType(segment) == raw.FPDF_SEGMENT_MOVETO:
            outlines.append([])
        outlines[-1].append(matrix.on_point(x.value, y.value))
    return outlines


def _bounds(points: list[Point]) -> Box:
    across, down = zip(*points, strict=True)
    return Box(min(across), min(down), max(across), max(down))


def _is_inside(inner: Box, outer: Box) -> bool:
    return (
        min(inner.left - outer.left, inner.top - outer.top, outer.right - inner.right, outer.bottom - inner.bottom)
        > -0.01
    )


def _frame(outer: Box, inner: Box) -> list[Box]:
    """Some programs draw borders as the space between two rectangles."""
    sides = [
        outer._replace(right=inner.left),
        outer._replace(bottom=inner.top),
        outer._replace(left=inner.right),
        outer._replace(top=inner.bottom),
    ]
    return [side for side in sides if min(side.width, side.height) > 0.05]


def _sort_fills(fills: list[tuple[Box, Colour]], page: Page) -> None:
    """A thin fill is a ruled line, unless it is only a strip of some cell's pale shading."""
    areas = [(box, colour) for box, colour in fills if min(box.width, box.height) > THICKEST_RULE]
    page.shades = [box for box, colour in areas if min(colour) < 252]
    pale = {colour for _, colour in areas if max(colour) > 180}
    for box, colour in fills:
        if colour not in pale:
            _add_rule(box, page)


def _add_rule(box: Box, page: Page) -> None:
    if box.height <= THICKEST_RULE and box.width >= box.height:
        page.horizontals.append(Rule((box.top + box.bottom) / 2, box.left, box.right))
    if box.width <= THICKEST_RULE and box.height >= box.width:
        page.verticals.append(Rule((box.left + box.right) / 2, box.top, box.bottom))


def _joined(pieces: list[Rule]) -> list[Rule]:
    """A line is often drawn a cell, or a dash, at a time."""
    levels: list[list[Rule]] = []
    for piece in sorted(pieces):
        if levels and piece.at - levels[-1][0].at <= SLACK:
            levels[-1].append(piece)
        else:
            levels.append([piece])
    rules: list[Rule] = []
    for level in levels:
        first, *rest = sorted(level, key=lambda piece: piece.start)
        rules.append(first)
        for piece in rest:
            if piece.start <= rules[-1].end + WIDEST_DASH_GAP:
                rules[-1] = rules[-1]._replace(end=max(rules[-1].end, piece.end))
            else:
                rules.append(piece)
    return sorted(rule for rule in rules if rule.end - rule.start > THICKEST_RULE)
