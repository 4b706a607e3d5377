"""Writes editions as a manual folder that reads back the same."""

import shutil
from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import yaml

from cells.grid import Row
from cells.sheets import Page, write_csv
from manual import registry
from manual.folders.first_format import fits_first_format
from manual.folders.format import (
    FORMATS,
    MANUAL_FIELDS,
    EditionRecord,
    Folder,
    FolderError,
    ManualRecord,
    Parts,
    TableRecord,
)
from manual.folders.parts import parts_of
from manual.models import Edition

OWN_NAMES = ("sections", "tables", "plans", "editions", "manual.yaml")


def folder_of(editions: Sequence[Edition]) -> Folder:
    """Editions of one manual, listed as they were published, since the later of two with one date supersedes."""
    manual = editions[0].manual
    ordered = sorted(editions, key=lambda e: (e.published_at.timestamp() if e.published_at else float("inf"), e.pk))
    parts = {edition.slug: parts_of(edition) for edition in ordered}
    earlier: dict[int | None, str] = {}
    records = []
    for edition in ordered:
        based_on = earlier.get(edition.based_on_id, "")
        base, own = vars(parts[based_on or ordered[0].slug]), vars(parts[edition.slug])
        without = [f"{kind}/{slug}" for kind in base for slug in base[kind] if slug not in own[kind]]
        links = {"based_on": based_on, "corrects": earlier.get(edition.corrects_id, ""), "without": without}
        fields = {name: getattr(edition, name) for name in EditionRecord.model_fields.keys() - links.keys()}
        records.append(EditionRecord.model_validate(fields | links))
        earlier[edition.pk] = edition.slug
    details = {name: getattr(manual, name) for name in MANUAL_FIELDS}
    synonyms = list(manual.synonyms.values_list("terms", flat=True))
    record = ManualRecord(format=FORMATS[-1], slug=manual.slug, synonyms=synonyms, editions=records, **details)
    if fits_first_format(Folder(record, parts)):
        record = record.model_copy(update={"format": FORMATS[0]})
    return Folder(record, parts)


def write_folder(folder: Folder, path: Path, *, overwrite: bool = False) -> None:
    """With `overwrite`, a manual folder at `path` is replaced. Anything else in it, such as .git, stays."""
    if path.exists() and not path.is_dir():
        raise FolderError([f"{path} is a file. Name a new or empty folder."])
    if path.exists() and any(not entry.name.startswith(".") for entry in path.iterdir()):
        if not (path / "manual.yaml").exists():
            raise FolderError([f"{path} is not empty. Name a new or empty folder."])
        if not overwrite:
            raise FolderError([f"{path} already holds a manual. Name another folder, or add --overwrite."])
    path.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(prefix=".export-", dir=path) as name:
        fresh = Path(name)
        _write(fresh / "manual.yaml", _yaml(folder.manual.stored()))
        first, *later = folder.manual.editions
        _write_parts(fresh, folder.parts[first.slug], Parts())
        for record in later:
            base = folder.parts[record.based_on or first.slug]
            _write_parts(fresh / "editions" / record.slug, folder.parts[record.slug], base)
        (path / "manual.yaml").unlink(missing_ok=True)  # it goes first and comes last, so half a folder never loads
        for entry in OWN_NAMES:
            if (path / entry).is_dir():
                shutil.rmtree(path / entry)
            if (fresh / entry).exists():
                (fresh / entry).rename(path / entry)


def _write_parts(folder: Path, parts: Parts, base: Parts) -> None:
    for slug, section in parts.sections.items():
        if section != base.sections.get(slug):
            fields = {name: value for name, value in section.stored().items() if name != "body"}
            _write(folder / "sections" / f"{slug}.md", f"---\n{_yaml(fields)}---\n{section.body}".rstrip() + "\n")
    for slug, (record, rows) in parts.tables.items():
        if (record, rows) != base.tables.get(slug):
            _write(folder / "tables" / f"{slug}.yaml", _yaml(record.stored()))
            _write_rows(folder / "tables" / f"{slug}.csv", record, rows)
    for slug, plan in parts.plans.items():
        if plan != base.plans.get(slug):
            _write(folder / "plans" / f"{slug}.yaml", _yaml(registry.plans.in_order(plan)))


def _write_rows(path: Path, record: TableRecord, rows: list[Row]) -> None:
    columns = [column for column in record.columns if not column.formula]
    cells = (
        [Decimal(row[c.name]) if c.numeric and c.name in row else row.get(c.name) for c in columns] for row in rows
    )
    with path.open("wb") as out:
        write_csv(out, Page("", [column.name for column in columns], cells))


def _write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8", newline="\n")


class _Dumper(yaml.SafeDumper):
    def ignore_aliases(self, data: Any) -> bool:
        return True


def _text(dumper: yaml.SafeDumper, text: str) -> yaml.Node:
    style = "|" if "\n" in text else None
    if any(unusual_break in text for unusual_break in "\x85\u2028\u2029"):
        style = '"'
    return dumper.represent_scalar("tag:yaml.org,2002:str", text, style)


_Dumper.add_representer(str, _text)
_Dumper.add_representer(type(None), lambda dumper, _: _text(dumper, ""))  # "null" would read back as a word


def _yaml(fields: dict[str, Any]) -> str:
    return yaml.dump(fields, Dumper=_Dumper, allow_unicode=True, sort_keys=False, width=110)
