"""Rewrites a Word document's runs of text where their formatting changes what they say."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from cells.footnote_marks import subscript, superscript
from manual.importing.blocks import Document
from manual.importing.readers.word_numbering import attribute, value

Styles = dict[str, Element]
MOST_BASE_STYLES = 9
SYMBOL_FONTS = {"Symbol", "Wingdings", "Wingdings 2", "Wingdings 3", "Webdings"}
SYMBOL_AREA = range(0xF020, 0xF100)  # private code points, where Word keeps a symbol font's characters
LEAST_RAISE = 4  # half-points; less than this only lines up two fonts
UNKNOWN = "\ufffd"


def local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def style_chain(style_id: str, styles: Styles) -> list[Element]:
    """A style, then each that it is based on."""
    chain: list[Element] = []
    while style_id in styles and len(chain) < MOST_BASE_STYLES:
        chain.append(styles[style_id])
        style_id = value(chain[-1], "basedOn")
    return chain


class Formatting:
    """Character settings, each from the first of these runs and styles that has it."""

    def __init__(self, owners: list[Element]) -> None:
        self.settings: dict[str, Element] = {}
        for owner in reversed(owners):
            for properties in owner:
                if local_name(properties) == "rPr":
                    self.settings |= {local_name(setting): setting for setting in properties}

    def is_on(self, name: str) -> bool:
        return name in self.settings and attribute(self.settings[name]) not in ("0", "false", "off")

    @property
    def font(self) -> str:
        fonts = self.settings.get("rFonts")
        return attribute(fonts, "ascii") or attribute(fonts, "hAnsi")

    @property
    def alignment(self) -> str:
        return attribute(self.settings.get("vertAlign"))

    @property
    def is_moved_up(self) -> bool:
        height = attribute(self.settings.get("position"))
        return height.isdecimal() and int(height) >= LEAST_RAISE


def rewrite_runs(document: Document, root: Element, styles: Styles) -> None:
    for run, paragraph_styles in _runs(root, styles):
        formatting = Formatting([run, *style_chain(value(run, "rPr/rStyle"), styles), *paragraph_styles])
        texts = _texts(document, run, formatting.font)
        if texts and formatting.is_on("vanish"):
            _set_aside(document, "Hidden text", run)
        elif texts and (formatting.is_on("strike") or formatting.is_on("dstrike")):
            _set_aside(document, "Struck-out text", run)  # a manual cannot show the line, and the words no longer hold
        for text in texts:
            written = text.text or ""
            if formatting.alignment == "superscript" or (formatting.is_moved_up and len(written.strip()) < 3):
                text.text = superscript(written)
            elif formatting.alignment == "subscript":
                text.text = subscript(written)


def _set_aside(document: Document, reason: str, run: Element) -> None:
    document.set_aside(reason, "".join(piece.text or " " for piece in run if local_name(piece) in ("t", "tab", "br")))
    run.tag = run.tag.removesuffix("r") + "del"  # which mammoth passes over


def _runs(root: Element, styles: Styles) -> Iterator[tuple[Element, list[Element]]]:
    """Each run, with the styles of its paragraph."""
    waiting: list[tuple[Element, list[Element]]] = [(root, [])]
    while waiting:
        element, paragraph_styles = waiting.pop()
        name = local_name(element)
        if name == "p":
            paragraph_styles = style_chain(value(element, "pPr/pStyle"), styles)
        elif name == "r":
            yield element, paragraph_styles
        if name not in ("pPr", "rPr", "tcPr"):
            waiting += [(child, paragraph_styles) for child in reversed(element)]


def _texts(document: Document, run: Element, font: str) -> list[Element]:
    """The run's pieces of text, with a symbol font's characters in Unicode. In Symbol, £ shows as ≤ and ³ as ≥."""
    texts = []
    for child in run:
        name = local_name(child)
        if name == "sym":
            child.text = _symbol(document, attribute(child, "font"), int(attribute(child, "char") or "0", 16))
            child.tag = child.tag.removesuffix("sym") + "t"
            child.attrib.clear()
        elif name == "t" and child.text and (font in SYMBOL_FONTS or not child.text.isascii()):
            child.text = "".join(_character(document, font, character) for character in child.text)
        if name in ("sym", "t"):
            texts.append(child)
    return texts


def _character(document: Document, font: str, character: str) -> str:
    code = ord(character)
    if code in SYMBOL_AREA or (font in SYMBOL_FONTS and code < 0x100 and not character.isspace()):
        return _symbol(document, font, code)
    return character


def _symbol(document: Document, font: str, code: int) -> str:
    from mammoth.docx.dingbats import dingbats

    known = dingbats.get((font, code & 0xFF)) if code in SYMBOL_AREA or code < 0x100 else code
    if known:
        return chr(known)
    flag = f"Some characters of the font “{font or 'unknown'}” could not be read. Each now shows as {UNKNOWN}."
    if flag not in document.flags:
        document.flags.append(flag)
    return UNKNOWN
