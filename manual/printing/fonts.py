"""Reads a shipped font, and embeds it in a PDF for the text that Ratebook draws itself."""

import unicodedata
from io import BytesIO
from itertools import repeat
from pathlib import Path
from typing import Any

UNKNOWN_LETTER = 1.1  # ems, for one that another font will supply
UNICODE_MAP = """/CIDInit /ProcSet findresource begin 12 dict begin begincmap
/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def
/CMapName /Adobe-Identity-UCS def /CMapType 2 def
1 begincodespacerange <0000><ffff> endcodespacerange
{}
endcmap CMapName currentdict /CMap defineresource pop end end"""


class Face:
    """Sizes are in ems."""

    def __init__(self, path: Path) -> None:
        from fontTools.ttLib import TTFont

        self.path, self.name = path, path.stem.replace("-", "")
        with TTFont(path) as font:
            head, widths = font["head"], font["hmtx"]
            em = head.unitsPerEm
            self.advances = {chr(code): widths[glyph][0] / em for code, glyph in font.getBestCmap().items()}
            self.ascent, self.descent = font["hhea"].ascent / em, -font["hhea"].descent / em
            self.bounds = [edge / em for edge in (head.xMin, head.yMin, head.xMax, head.yMax)]
        self.simple_letters = frozenset(filter(_is_simple, self.advances))

    def width(self, text: str) -> float:
        return sum(map(self.advances.get, text, repeat(UNKNOWN_LETTER)))


def _is_simple(letter: str) -> bool:
    """It has a code of two bytes, and is neither an accent to be placed nor a control."""
    return ord(letter) <= 0xFFFF and unicodedata.category(letter)[0] not in "MC"


def embed(pdf: Any, face: Face, letters: set[str]) -> None:
    """Lets any page of a pydyf PDF show these letters, written as UTF-16, in the font called `face.name`."""
    from pydyf import Array, Dictionary, Stream, String

    def added(item: Any) -> bytes:
        pdf.add_object(item)
        return item.reference

    codes = sorted(map(ord, letters))
    file, glyphs = _subset(face, codes)
    name = f"/RATEBK+{face.path.stem}"
    descriptor = {
        "Type": "/FontDescriptor",
        "FontName": name,
        "Flags": 4,
        "FontBBox": Array(round(edge * 1000) for edge in face.bounds),
        "ItalicAngle": 0,
        "Ascent": round(face.ascent * 1000),
        "Descent": -round(face.descent * 1000),
        "CapHeight": round(face.ascent * 1000),
        "StemV": 80,
        "FontFile2": added(Stream([file], {"Length1": len(file)}, compress=True)),
    }
    glyph_map = b"".join(glyphs.get(code, 0).to_bytes(2) for code in range(codes[-1] + 1))
    shapes = {
        "Type": "/Font",
        "Subtype": "/CIDFontType2",
        "BaseFont": name,
        "CIDSystemInfo": Dictionary({"Registry": String("Adobe"), "Ordering": String("Identity"), "Supplement": 0}),
        "CIDToGIDMap": added(Stream([glyph_map], compress=True)),
        "W": Array(part for code in codes for part in (code, Array([round(face.advances[chr(code)] * 1000)]))),
        "FontDescriptor": added(Dictionary(descriptor)),
    }
    meanings = "\n".join(f"1 beginbfchar\n<{code:04x}> <{code:04x}>\nendbfchar" for code in codes)
    font = {
        "Type": "/Font",
        "Subtype": "/Type0",
        "BaseFont": name,
        "Encoding": "/Identity-H",
        "DescendantFonts": Array([added(Dictionary(shapes))]),
        "ToUnicode": added(Stream([UNICODE_MAP.format(meanings)], compress=True)),
    }
    resources = next(item for item in pdf.objects if isinstance(item, Dictionary) and "Font" in item)  # of every page
    fonts = pdf.objects[int(resources["Font"].split()[0])]
    fonts[face.name] = added(Dictionary(font))


def _subset(face: Face, codes: list[int]) -> tuple[bytes, dict[int, int]]:
    """A font file of only these letters, and the number of each one's glyph in it."""
    from fontTools.subset import Options, Subsetter
    from fontTools.ttLib import TTFont

    file = BytesIO()
    subsetter = Subsetter(Options(hinting=False))
    subsetter.populate(unicodes=codes)
    with TTFont(face.path, recalcTimestamp=False) as font:
        for table in ("BASE", "GDEF", "GPOS", "GSUB"):  # slow to read, and a PDF has no use for them
            del font[table]
        subsetter.subset(font)
        font.save(file)
        return file.getvalue(), {code: font.getGlyphID(glyph) for code, glyph in font.getBestCmap().items()}
