"""What a formula can name, to list beside it."""

from typing import Any, NamedTuple

from calculator.plans.admin.row_forms import input_labels
from manual.content import Content

FUNCTIONS = {
    "round(x)": "Half up. round(x, 2) keeps cents",
    "round_up(x)": "Away from zero",
    "round_down(x)": "Towards zero",
    "round_to(x, 5)": "To the nearest multiple, half up",
    "percent(x)": "percent(52) is 0.52",
    "min(a, b)": "The least",
    "max(a, b)": "The greatest",
    "clamp(x, low, high)": "Kept between two bounds",
    "power(x, y)": "x to the power y",
    "mod(x, y)": "The remainder",
    "abs(x)": "Without its sign",
    "sum(a, b)": "Skips blanks",
    "given(x)": "Whether it is not blank",
    "first(a, b)": "The first that is not blank",
    "mentions(x, 'word')": "Whether the text has one of these words",
    "joined(list, list)": "The items of both",
    "count(list)": "How many",
    "any(list)": "Whether one is true",
    "all(list)": "Whether every one is true",
    "lookup('table', 'column', key)": "A cell",
    "lookup_or_blank('table', 'column', key)": "A cell, or blank if it is missing",
    "interpolate('table', 'column', amount)": "On the straight line between two rows",
    "tiered('table', 'column', amount)": "Each band's part of the amount, times its cell",
    "listed('table', key)": "Whether the row exists",
    "lowest('table', 'column')": "A column's least figure",
    "highest('table', 'column')": "A column's greatest figure",
    "lowest_heading('table')": "The least of the headings that are numbers",
    "highest_heading('table')": "The greatest of the headings that are numbers",
    "band_start(range)": "The start of a range cell",
    "band_end(range)": "The end of a range cell",
    "no_rate('why')": "Stops the step and refers the risk",
    "text(x)": "A number as a code",
    "number(x)": "A code as a number",
    "date(year, month, day)": "A date",
    "year(d)": "A date's year",
    "month(d)": "A date's month",
    "day(d)": "A date's day of the month",
    "day_of_year(d)": "1 to 365",
    "days_between(start, end)": "Days",
    "months_between(start, end)": "Whole months",
    "add_days(d, n)": "A later date",
    "add_months(d, n)": "A later date",
}
FELLOWS = [
    ("vehicles", "Each one's inputs and earlier steps, this one's included"),
    ("vehicle_number", "This one's place among them, from 1"),
]


class NameGroup(NamedTuple):
    heading: str
    names: list[tuple[str, str]]  # what to type, and what it is
    scope: str = ""  # of the steps and rules that see them; empty for all
    open: bool = True


def names_for(plan: dict[str, Any], content: Content, part: str, index: int, parent: str = "") -> list[NameGroup]:
    """For the row at `index`. An input that is a list's field has that list as its `parent`."""
    labels = input_labels(plan)
    fields = [row for row in plan["inputs"] if row.get("parent")]
    if part == "inputs":
        own = [(row["name"], row["label"]) for row in fields if row["parent"] == parent]
        groups = [NameGroup("Inputs", own if parent else list(labels.items()))]
        if not parent:
            steps = [(step["name"], step["label"]) for step in plan["steps"] if step.get("scope") != "policy"]
            groups.append(NameGroup("Steps, for “Shown when”", steps, open=False))
    else:
        steps = plan["steps"][:index] if part == "steps" else plan["steps"]
        heading = "Earlier steps" if part == "steps" else "Steps"
        shared = dict.fromkeys(["effective_date", *(row["name"] for row in plan["inputs"] if row.get("shared"))])
        whole = [("subtotal", "The sum of the vehicles' lines"), ("vehicles", "The list of vehicles")]
        groups = [
            NameGroup("Inputs", list(labels.items()), "vehicle"),
            NameGroup("The policy's vehicles", FELLOWS, "vehicle", open=False),
            NameGroup("The policy", whole + [(name, labels[name]) for name in shared if name in labels], "policy"),
            NameGroup(
                "Fields of an item",
                [(f"item.{f['name']}", f"{f['label']}, in {f['parent']}") for f in fields],
                "vehicle",
            ),
            *(
                NameGroup(
                    heading, [(s["name"], s["label"]) for s in steps if s.get("scope", "vehicle") == scope], scope
                )
                for scope in ("vehicle", "policy")
            ),
        ]
    groups += [
        NameGroup("Tables", _lookups(content), open=False),
        NameGroup("Functions", list(FUNCTIONS.items()), open=False),
    ]
    return [group for group in groups if group.names]


def _lookups(content: Content) -> list[tuple[str, str]]:
    lookups = []
    for grid in content.grids.values():
        columns = [column.name for column in grid.columns if not column.key]
        if grid.keys and columns:
            keys = ", ".join(key.name for key in grid.keys)
            lookups.append((f"lookup('{grid.slug}', '{columns[0]}', {keys})", f"{grid.title}: {', '.join(columns)}"))
    return lookups
