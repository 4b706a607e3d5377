"""Small made-up tables and plans for the engine's tests."""

from datetime import date

from calculator.engine import compile_plan, price
from calculator.engine.spec import read_spec
from cells.columns import Column
from cells.grid import Grid

TODAY = date(2026, 3, 1)


def grid(slug, columns, *rows):
    """Columns as `*name:type`, where a star marks a key, or as mappings."""

    def column(written):
        if isinstance(written, dict):
            return Column.model_validate(written)
        name, kind = written.split(":")
        return Column(name=name.lstrip("*"), type=kind, key=name.startswith("*"))

    made = [column(written) for written in columns]
    return Grid(slug, slug.title(), made, [{c.name: v for c, v in zip(made, row, strict=False) if v} for row in rows])


LIMITS = ["500 000 $", "$1,000,000", "500", "$500"]
GRIDS = {
    "rates": grid("rates", ["*code:code", "premium:money"], ["07", "100"], ["35", "206"], ["44", ""]),
    "bands": grid("bands", ["*price:range", "band:integer"], ["0-3400", "1"], ["3401-4500", "2"], ["5001+", "3"]),
    "limits": grid(
        "limits",
        ["*code:code", *({"name": f"c{n}", "label": label, "type": "money"} for n, label in enumerate(LIMITS))],
        ["07", "20", "30", "1", "2"],
    ),
    "twice": grid("twice", ["*code:code", "premium:money"], ["a", "1"], ["A", "2"]),
}


def plan(inputs=(), steps=(), rules=()):
    """Labels default to names."""

    def labelled(rows):
        return [{"label": row["name"].capitalize()} | row for row in rows]

    fields = {"title": "Test", "inputs": labelled(inputs), "steps": labelled(steps), "rules": list(rules)}
    return compile_plan(read_spec(fields), GRIDS)


def priced(risk=None, **parts):
    return price(plan(**parts), risk or {}, TODAY)


def messages(result):
    return " | ".join(finding.message for finding in result.findings)
