"""A plan as a manual folder holds it: in one order on any database, and in the lowest format that fits."""

import re
from typing import Any

from calculator.engine.formula_text import plain_formula, spelling_of
from calculator.engine.spec import FORMULA_FIELDS, TEMPLATE_FIELDS, read_spec
from cells.spellings import QUOTED

Fields = dict[str, Any]
FIRST_FORMAT = {
    "": "title description position section total_label date_input inputs steps rules examples",
    "inputs": "name label type help group folded default required minimum maximum choices table column label_column "
    "open shown_when replaces carries compare shared parent",
    "steps": "name label formula when otherwise section line cover value format hidden missing chosen_when "
    "repeat scope",
    "rules": "when outcome message input section no_total scope",
}
PLUS_SIGN = re.compile(r"(^|[(\[,=<>+*/-]) ?\+")  # as in +5
LATER_CALL = re.compile(
    r"\b(interpolate|tiered|power|mod|mentions|joined|round_to|roundup|rounddown|mround|\w*[A-Z]\w*) ?\(|TRUE|FALSE"
)
FELLOWS = re.compile(r"\b(vehicles|vehicle_number)\b")


def in_order(fields: Fields) -> Fields:
    """PostgreSQL does not keep the order of a JSON object's keys."""
    plan = read_spec(fields).stored()
    orders = {
        "risk": [row["name"] for row in plan.get("inputs", [])],
        "lines": [row.get("line") for row in plan.get("steps", [])],
        "values": [row.get("value") for row in plan.get("steps", [])],
    }
    for example in plan.get("examples", []):
        example.update({name: _sorted(example[name], order) for name, order in orders.items() if name in example})
    return plan


def _sorted(value: Any, order: list[str]) -> Any:
    if isinstance(value, list):
        return [_sorted(item, order) for item in value]
    if not isinstance(value, dict):
        return value
    names = sorted(value, key=lambda name: (order.index(name) if name in order else len(order), name))
    return {name: _sorted(value[name], order) for name in names}


def fits_first_format(fields: Fields) -> bool:
    plan = read_spec(fields).stored()
    for part, names in FIRST_FORMAT.items():
        for row in plan.get(part, []) if part else [plan]:
            if not (row.keys() <= set(names.split()) and _row_fits(row)):
                return False
    return True


def _row_fits(row: Fields) -> bool:
    formulas = [row.get(field, "") for field in FORMULA_FIELDS]
    return (
        row.get("type") not in ("vin", "weight")
        and all(map(formula_fits_first_format, formulas))
        and not any("{item." in row.get(field, "") for field in TEMPLATE_FIELDS)
        and (row.get("scope") == "policy" or not any(map(FELLOWS.search, formulas)))
    )


def formula_fits_first_format(formula: str) -> bool:
    plain = plain_formula(formula)
    unquoted = re.sub(QUOTED, "''", plain)
    return spelling_of(formula).python == plain and not LATER_CALL.search(unquoted) and not PLUS_SIGN.search(unquoted)
