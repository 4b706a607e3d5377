"""Opens a DOCX file, counts its words, and writes out for mammoth what it would otherwise pass over."""

import io
import math
import re
from xml.etree.ElementTree import Element, SubElement, tostring
from zipfile import ZipFile

from defusedxml.ElementTree import fromstring

from manual.importing.blocks import Document
from manual.importing.limits import MAX_LINES, MAX_WORD_XML_BYTES, MB, at_most
from manual.importing.readers.links import IMAGES
from manual.importing.readers.word_numbering import Numbering, attribute, value
from manual.importing.readers.word_runs import Formatting, Styles, local_name, rewrite_runs, style_chain

ROLE = "ratebook"  # starts the style id that tells the reader what a paragraph is
LEFT_OUT = {"header": "Page headers and footers", "footer": "Page headers and footers", "comments": "Comments"}
READ_PROPERTIES = {"b", "i", "del", "gridSpan", "vMerge", "tblHeader", "rPr", "pStyle"}


def _text(element: Element) -> str:
    """Deleted text comes last, so that it does not join the word in which it stood."""
    pieces, deleted, waiting = [], [], [element]
    while waiting:
        each = waiting.pop()
        name = local_name(each)
        if name in ("t", "delText"):
            pieces.append(each.text or "")
        elif name == "del" and each is not element:
            deleted.append(_text(each))
        elif name != "Choice":  # the fallback beside it says the same
            if name in ("p", "tab", "br", "cr", "noBreakHyphen", "sym") or name.endswith("Reference"):
                pieces.append(" ")
            waiting += reversed(each)
    return " ".join(["".join(pieces), *deleted])


def prepare(document: Document, package: ZipFile) -> io.BytesIO:
    parts = [part for part in package.infolist() if part.filename.endswith((".xml", ".rels"))]
    at_most(math.ceil(sum(part.file_size for part in parts) / MB), MAX_WORD_XML_BYTES // MB, "MB of unpacked text")
    roots = {part.filename: fromstring(package.read(part), forbid_dtd=True) for part in parts}
    named = {local_name(root): root for name, root in roots.items() if name.count("/") == 1}
    styles = {attribute(style, "styleId"): style for style in named.get("styles", Element("")).findall("{*}style")}
    numbering = Numbering(named.get("numbering", Element("")))
    prepared = io.BytesIO()
    with ZipFile(prepared, "w") as out:
        for name, root in roots.items():
            if left_out := re.fullmatch(r"word/(header|footer|comments)\d*\.xml", name):
                document.set_aside(LEFT_OUT[left_out[1]], _text(root))
                document.source += f" {_text(root)}"
            elif re.match(r"word/(charts/chart|diagrams/data)\d", name):
                document.set_aside(
                    IMAGES, f"(chart or diagram) {' '.join(t.text or '' for t in root.findall('.//{*}t'))}"
                )
            elif name.count("/") == 1 and local_name(root) in ("document", "footnotes", "endnotes"):
                at_most(len(root.findall(".//{*}p")), MAX_LINES, "paragraphs and table cells")
                _simplify(document, root)
                rewrite_runs(document, root, styles)
                document.source += f" {_text(root)}"
                for paragraph in root.findall(".//{*}p"):
                    _mark(paragraph, styles, numbering)
                _strip_formatting(root)
            out.writestr(
                name, tostring(root) if name.startswith("word/") and name.endswith(".xml") else package.read(name)
            )
    return prepared


def _simplify(document: Document, root: Element) -> None:
    for element in list(root.iter()):
        name = local_name(element)
        if name in ("del", "moveFrom") or (name == "tr" and element.find("{*}trPr/{*}del") is not None):
            document.set_aside("Tracked deletions", _text(element))
        elif name == "fldSimple":
            element.tag = element.tag.replace(name, "smartTag")
        elif name in ("cr", "ptab"):
            element.tag = element.tag.replace(name, "br" if name == "cr" else "tab")
        elif name == "oMath":
            document.set_aside("Equations", _text(element))
        elif name == "altChunk":
            document.flags.append("Another file is embedded in the document, and was not read. Save it again in Word.")


def _mark(paragraph: Element, styles: Styles, numbering: Numbering) -> None:
    """Writes in the paragraph's automatic number, and puts its role in place of its style."""
    space = paragraph.tag.removesuffix("p")
    style_id = value(paragraph, "pPr/pStyle")
    chain = style_chain(style_id, styles)
    names = [style_id, *(value(style, "name") for style in chain)]

    def inherited(path: str) -> str:
        return next(filter(None, (value(each, f"pPr/{path}") for each in [paragraph, *chain])), "")

    depth, outline = int(inherited("numPr/ilvl") or 0), inherited("outlineLvl")
    label = numbering.next_label(inherited("numPr/numId"), depth)
    known = re.search(r"^(heading|toc) ?([1-9])$|^title$", "\n".join(names).lower(), re.MULTILINE)
    if known and outline != "9":
        role = f"{known[1]} {known[2]}" if known[1] else "title 1"
    elif outline.isdecimal() and int(outline) < 9:
        role = f"heading {int(outline) + 1}"
    elif label is not None:
        if nested := re.fullmatch(r"list \w+ ([2-5])", names[-1 if len(names) < 2 else 1].lower()):
            depth = int(nested[1]) - 1  # each of Word's own list styles is a list of one level
        role = f"{'item' if label else 'bullet'} {depth + 1}"
    else:
        role = "bold 0" if Formatting(chain).is_on("b") else "text 0"
    deleted = paragraph.find("{*}pPr/{*}rPr/{*}del")
    properties, number = Element(f"{space}pPr"), Element(f"{space}r")
    SubElement(properties, f"{space}pStyle", {f"{space}val": f"{ROLE} {role}"})
    if deleted is not None:
        SubElement(properties, f"{space}rPr").append(deleted)
    SubElement(number, f"{space}t").text = f"{label} "
    content = [each for each in paragraph if local_name(each) != "pPr"]
    paragraph[:] = [properties, number, *content] if label else [properties, *content]
    for run in paragraph.iterfind("{*}r/{*}rPr"):
        if Formatting(style_chain(value(run, "rStyle"), styles)).is_on("b"):
            SubElement(run, f"{space}b")


def _strip_formatting(root: Element) -> None:
    """Most of a file is fonts and borders, which mammoth is slow to read."""
    for element in root.iter():
        if local_name(element) in ("rPr", "tcPr", "trPr", "tblPr"):
            element[:] = [each for each in element if local_name(each) in READ_PROPERTIES]
