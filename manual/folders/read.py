"""Reads a manual folder, naming the file behind every fault."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import yaml
from pydantic import ValidationError

from cells.decoding import decode
from cells.grid import Row
from cells.records import describe, did_you_mean
from cells.sheets import read_sheet
from cells.validation import clean_rows, column_faults
from manual import registry
from manual.folders.format import FORMATS, Folder, FolderError, ManualRecord, Parts, SectionRecord, TableRecord

ENDINGS = {"sections": [".md"], "tables": [".csv", ".yaml"], "plans": [".yaml"]}
# Passed over, these would be lost unseen.
LOOKALIKES = {".md", ".markdown", ".csv", ".tsv", ".xlsx", ".xls", ".xlsb", ".ods", ".yaml", ".yml"}
FRONT_MATTER = re.compile(r"---[ \t]*\n(.*?\n)---[ \t]*(?:\n|\Z)(.*)", re.DOTALL)


class TextLoader(getattr(yaml, "CBaseLoader", yaml.BaseLoader)):  # type: ignore[misc]
    """Every value stays text, and a key given twice is an error rather than the last one winning."""

    def construct_mapping(self, node: Any, deep: bool = False) -> Any:
        fields = super().construct_mapping(node, deep)
        if len(fields) < len(node.value):
            keys = [key.value for key, _ in node.value]
            again = next(key for i, (key, _) in enumerate(node.value) if key.value in keys[:i])
            raise ValueError(f"Line {again.start_mark.line + 1}: “{again.value}” is given twice.")
        return fields


def read_folder(path: Path) -> Folder:
    """Raises FolderError with every fault found."""
    root = path.parent if path.name == "manual.yaml" else path
    if not (root / "manual.yaml").is_file():
        raise FolderError([f"{path} is not a manual folder: it has no manual.yaml."])
    return _Reader(root).read()


def _text(path: Path) -> str:
    return decode(path.read_bytes()).replace("\r\n", "\n").replace("\r", "\n")


def _mapping(text: str) -> dict[str, Any]:
    try:
        fields = yaml.load(text, TextLoader)
    except yaml.MarkedYAMLError as error:
        line = f"Line {error.problem_mark.line + 1}: " if error.problem_mark else ""
        raise ValueError(
            f"{line}This is not YAML ({error.problem}). Check the indentation, and quote any text with a colon."
        ) from None
    if not isinstance(fields, dict):
        raise ValueError("It should hold lines like “title: ...”.")
    return fields


class _Reader:
    def __init__(self, root: Path) -> None:
        self.root = root
        self.faults: list[str] = []

    @contextmanager
    def file(self, path: Path) -> Iterator[None]:
        try:
            yield
            return
        except ValidationError as error:
            messages = describe(error)
        except OSError as error:
            messages = [f"{error.strerror}: {error.filename}"]
        except (ValueError, yaml.YAMLError) as error:
            messages = str(error).splitlines() if isinstance(error, FolderError) else [" ".join(str(error).split())]
        self.faults += [f"{path.relative_to(self.root)}: {message}" for message in messages]

    def files(self, folder: Path, pattern: str) -> Iterator[Path]:
        for path in sorted(folder.glob(pattern)):
            if re.fullmatch(r"[a-z0-9][a-z0-9-]{0,99}", path.stem):
                yield path
            elif not path.name.startswith((".", "~")):
                self.faults.append(
                    f"{path.relative_to(self.root)}: Name it with lower-case letters, digits and hyphens."
                )

    def read(self) -> Folder:
        editions: dict[str, Parts] = {}
        with self.file(self.root / "manual.yaml"):
            fields = _mapping(_text(self.root / "manual.yaml"))
            if fields.setdefault("format", "1") not in map(str, FORMATS):
                raise ValueError(f"This Ratebook reads formats up to {FORMATS[-1]}, not {fields['format']}.")
            manual = ManualRecord.model_validate(fields)
            listed = {edition.slug for edition in manual.editions}
            if stray := sorted(p.name for p in self.root.glob("editions/[!.]*/") if p.name not in listed):
                raise ValueError(f"It does not list the edition of the folder editions/{stray[0]}.")
            shared = self.parts(self.root, Parts())
            for edition in manual.editions:
                if edition.slug in editions or (edition.based_on and edition.based_on not in editions):
                    raise ValueError(f"The edition “{edition.slug}” is repeated, or based on one not listed before it.")
                parts = self.parts(self.root / "editions" / edition.slug, editions.get(edition.based_on, shared))
                for name in edition.without:
                    kind, _, slug = name.partition("/")
                    if vars(parts).get(kind, {}).pop(slug, None) is None:
                        raise ValueError(f"The edition “{edition.slug}” cannot go without “{name}”: there is none.")
                editions[edition.slug] = parts
                if not self.faults:
                    self.check_tree(parts)
        if self.faults:
            raise FolderError(self.faults)
        return Folder(manual, editions)

    def parts(self, folder: Path, base: Parts) -> Parts:
        parts = Parts(dict(base.sections), dict(base.tables), dict(base.plans))
        for kind, endings in ENDINGS.items():
            for path in sorted(folder.glob(f"{kind}/[!.~]*")):
                if path.suffix.lower() in LOOKALIKES and path.suffix not in endings:
                    self.faults.append(f"{path.relative_to(self.root)}: Its name must end in {' or '.join(endings)}.")
        for path in self.files(folder, "sections/*.md"):
            with self.file(path):
                match = FRONT_MATTER.fullmatch(_text(path).lstrip())
                if not match:
                    raise ValueError("It must start with its title between two lines of ---.")
                parts.sections[path.stem] = SectionRecord.model_validate(
                    _mapping(f"\n{match[1]}") | {"body": re.sub(r"\A\s*\n", "", match[2]).rstrip()}
                )
        for slug in sorted({p.stem for kind in ("yaml", "csv") for p in self.files(folder, f"tables/*.{kind}")}):
            self.table(folder / "tables", slug, parts)
        for path in self.files(folder, "plans/*.yaml"):
            with self.file(path):
                parts.plans[path.stem] = _mapping(_text(path))
                if faults := registry.plans.faults_in(parts.plans[path.stem]):
                    raise FolderError(faults)
        return parts

    def table(self, folder: Path, slug: str, parts: Parts) -> None:
        """A later edition may replace a table's rows, its description, or both."""
        described, listed = folder / f"{slug}.yaml", folder / f"{slug}.csv"
        record, rows = parts.tables.get(slug, (None, None))
        if described.exists() or record is None:
            record = None
            with self.file(described):
                read = TableRecord.model_validate(_mapping(_text(described)))
                if faults := column_faults(read.columns, read.across):
                    raise FolderError(faults)
                record = read
        if record is not None:
            with self.file(listed):
                if listed.exists() or rows is None:
                    rows = _rows(listed, record)
                else:
                    rows, faults = clean_rows(record.columns, enumerate(rows, 2), decimal_mark=".")
                    self.faults += [f"{described.relative_to(self.root)}: {fault}" for fault in faults]
                parts.tables[slug] = record, rows

    def check_tree(self, parts: Parts) -> None:
        for slug, section in parts.sections.items():
            trail, parent = [slug], section.parent
            while parent in parts.sections and parent not in trail:
                trail.append(parent)
                parent = parts.sections[parent].parent
            if parent == slug:
                self.faults.append(f"sections/{slug}.md: It stands under itself.")
            elif parent and len(trail) == 1:
                hint = did_you_mean(parent, parts.sections)
                self.faults.append(f"sections/{slug}.md: Its parent “{parent}” is not a section.{hint}")


def _rows(path: Path, record: TableRecord) -> list[Row]:
    expected = {column.name: column.heading for column in record.columns if not column.formula}
    sheet = read_sheet(path, expected)
    if sheet.header.others or sheet.header.known.keys() != expected.keys():
        raise ValueError(f"The header must be: {', '.join(expected)}.")
    shape_faults: list[str] = []

    def typed() -> Iterator[tuple[int, dict[str, str]]]:
        for row in sheet:
            if row.others and not row.faults:
                shape_faults.append(f"Row {row.number} has a cell with no header.")
            shape_faults.extend(row.faults)
            yield row.number, row.cells

    # In a file with commas between its cells, a code such as 35,36 must not pass for a decimal comma.
    mark = "" if sheet.source.delimiter == "," == sheet.decimal_mark else sheet.decimal_mark
    rows, faults = clean_rows(record.columns, typed(), decimal_mark=mark)
    shape_faults += sheet.notices  # about a workbook named .csv; nobody watches a folder load, so none may pass
    if shape_faults or faults:
        raise FolderError(shape_faults or faults)
    return rows
