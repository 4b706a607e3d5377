"""What folder format 1 holds. A folder that needs no more says so, and an older Ratebook can then read it."""

from collections.abc import Mapping
from typing import Any

from manual import registry
from manual.folders.format import Folder, Parts

COLUMN_FIELDS = {"name", "label", "type", "key", "purpose", "refers_to", "formula"}
PURPOSES = ("", "title", "answer", "status", "remark", "section", "keywords")


def fits_first_format(folder: Folder) -> bool:
    if folder.manual.time_zone or any(edition.corrects for edition in folder.manual.editions):
        return False
    return all(map(_parts_fit, folder.parts.values()))


def _parts_fit(parts: Parts) -> bool:
    tables = [record for record, _ in parts.tables.values()]
    return (
        not any(record.source for record in tables)
        and not any(record.source for record in parts.sections.values())
        and all(_column_fits(column.stored()) for record in tables for column in record.columns)
        and all(map(registry.plans.fits_first_format, parts.plans.values()))
    )


def _column_fits(column: Mapping[str, Any]) -> bool:
    is_known = column.keys() <= COLUMN_FIELDS and column.get("purpose", "") in PURPOSES
    return is_known and registry.plans.formula_fits_first_format(column.get("formula", ""))
