"""The ZIP archive around a workbook's parts, and the XML in them."""

import io
import posixpath
from collections.abc import Iterator
from typing import IO, NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element
from zipfile import ZipFile

import defusedxml.ElementTree

from cells.sheets.source import MAX_UNPACKED_BYTES, SheetError

MB = 2**20
MAX_SETTINGS_BYTES = 30 * MB  # of a part that is held whole in memory, such as the styles
# Real workbooks unpack to a few dozen times their size. A small file that unpacks to far more is mostly one text.
MAX_UNPACKING_RATIO = 200
ANY_RATIO_BELOW = 20 * MB


class PartLink(NamedTuple):
    kind: str  # such as worksheet or styles
    part: str


class Package:
    def __init__(self, data: bytes) -> None:
        self.archive = ZipFile(io.BytesIO(data))
        self.parts = {part.filename.replace("\\", "/").lower(): part for part in self.archive.infolist()}
        unpacked = sum(part.file_size for part in self.archive.infolist())
        if unpacked > MAX_UNPACKED_BYTES:
            raise SheetError(f"The workbook unpacks to more than {MAX_UNPACKED_BYTES // MB} MB. Save it as CSV.")
        if unpacked > max(ANY_RATIO_BELOW, MAX_UNPACKING_RATIO * len(data)):
            raise SheetError(
                f"The workbook unpacks to more than {MAX_UNPACKING_RATIO} times its size, "
                "so it repeats too much text. Shorten its cells, or save it as CSV."
            )

    def __contains__(self, name: str) -> bool:
        return name.lower() in self.parts

    def part_ending(self, ending: str) -> str:
        return next((name for name in self.parts if name.endswith(ending)), "")

    def open(self, name: str) -> IO[bytes]:
        return self.archive.open(self.parts[name.lower()])

    def root(self, name: str) -> Element:
        if self.parts[name.lower()].file_size > MAX_SETTINGS_BYTES:
            raise SheetError(f"The workbook has more than {MAX_SETTINGS_BYTES // MB} MB of styles. Save it as CSV.")
        self._refuse_entities(name)
        with self.open(name) as xml:
            return ElementTree.parse(xml).getroot()

    def elements(self, name: str) -> Iterator[Element]:
        """Each element as it closes. Clear those that have been read, to keep the memory small."""
        self._refuse_entities(name)
        with self.open(name) as xml:
            for _, element in ElementTree.iterparse(xml):
                yield element

    def namespace(self, name: str) -> str:
        """With its braces. Strict Open XML differs from the usual kind in little else."""
        return self._refuse_entities(name).tag.rpartition("}")[0] + "}"

    def links(self, name: str) -> dict[str, PartLink]:
        """The parts that this one refers to, by their id."""
        folder, file = posixpath.split(name)
        links = {}
        for link in self.root(posixpath.join(folder, "_rels", f"{file}.rels")):
            target = posixpath.normpath(posixpath.join(folder, link.get("Target", "").replace("\\", "/")))
            links[link.get("Id", "")] = PartLink(link.get("Type", "").rpartition("/")[2], target.lstrip("/"))
        return links

    def linked_part(self, name: str, kind: str) -> str:
        return next((link.part for link in self.links(name).values() if link.kind == kind and link.part in self), "")

    def _refuse_entities(self, name: str) -> Element:
        """Gives the root. Entities are declared before it, so the slower, guarded parser need read no further."""
        with self.open(name) as xml:
            _, root = next(defusedxml.ElementTree.iterparse(xml, ["start"], forbid_dtd=True))
        return root


def local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def is_true(setting: str | None) -> bool:
    """XML spells it in two ways."""
    return setting in ("1", "true")
