"""Makes up a spread of risks for a calculator. The same plans always give the same risks."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from random import Random
from typing import Any

from calculator.engine import CompiledPlan, price
from calculator.engine.formatting import as_key_text
from calculator.engine.inputs import Input, is_blank
from calculator.impact.books import Risk
from calculator.plans.compiled import plan_of, slug_in
from cells.columns import NUMERIC
from cells.figures import OPEN_END, Band
from cells.grid import Grid
from cells.spellings import SpellingError
from manual.content import Content

SPREAD = 200
VARIED = 0.35  # the chance that one of an example's answers is changed
ADDED = 0.03  # the chance that a question which it leaves out is answered
NAMED_ANSWERS = 8
Answers = dict[str, Any]


def spread_book(slug: str, *contents: Content) -> list[Risk]:
    """For one calculator, which must work in each of these editions. The newest comes last, and `slug` is its."""
    plans = [plan_of(content, slug_in(content, contents[-1], slug)) for content in contents]
    grids = [content.grids[table] for content, plan in zip(contents, plans, strict=True) for table in plan.tables]
    return _spread(plans, grids)


def _spread(plans: Sequence[CompiledPlan], grids: Sequence[Grid]) -> list[Risk]:
    """Variations on the last plan's examples. The choices of the earlier plans are tried too."""
    plan, random = plans[-1], Random(0)
    examples = [example.risk for example in plan.spec.examples if price(plan, example.risk).status in ("ok", "refer")]
    options = {name: _options(name, plans, grids, examples) for name in plan.inputs}
    options = {name: answers for name, answers in options.items() if answers}
    risks: dict[str, Risk] = {}
    for _ in range(SPREAD):
        answers = dict(random.choice(examples)) if examples else _needed_answers(plan)
        for name, its_options in options.items():
            item = plan.inputs[name]
            if not examples:
                chance = 1 if item.spec.required else VARIED
            else:
                chance = ADDED if is_blank(answers.get(name)) else VARIED
            if random.random() < chance:
                answers[name] = random.choice(its_options)
        risks[repr(sorted(answers.items()))] = Risk(describe_risk(plan, answers), answers)
    return list(risks.values())


def describe_risk(plan: CompiledPlan, answers: Answers) -> str:
    """Its first answers, in the order of the form."""
    said = []
    for name, item in plan.inputs.items():
        if item.fields is None and not is_blank(answers.get(name)):
            try:
                shown = item.show(item.read(answers[name]))
            except SpellingError:
                shown = str(answers[name])
            said.append(f"{item.spec.label}: {shown}")
    if len(said) > NAMED_ANSWERS:
        said[NAMED_ANSWERS:] = ["…"]
    return "; ".join(said) or "No answers"


def _needed_answers(plan: CompiledPlan) -> Answers:
    """For the required inputs that have nothing to choose from."""
    plain = {"date": date.today().isoformat(), "text": "Any", "code": "1"}
    needed = (item.spec for item in plan.inputs.values() if item.always_required)
    return {spec.name: plain[spec.type] for spec in needed if spec.type in plain}


def _options(name: str, plans: Sequence[CompiledPlan], grids: Sequence[Grid], examples: list[Answers]) -> list[str]:
    item = plans[-1].inputs[name]
    if item.choices:
        choices = (choice for plan in plans if name in plan.inputs for choice in plan.inputs[name].choices)
        return list(dict.fromkeys(map(as_key_text, choices)))
    if item.spec.type == "boolean":
        return ["yes", "no"]
    if item.spec.type in NUMERIC:
        return [as_key_text(figure) for figure in _figures(item, grids, examples)]
    return []


def _figures(item: Input, grids: Sequence[Grid], examples: list[Answers]) -> list[Decimal]:
    """The examples' figures, and the keys and headings of the tables that are of the same size."""
    known = set()
    for typed in (example[item.spec.name] for example in examples if not is_blank(example.get(item.spec.name))):
        try:
            known.add(item.read(typed))
        except SpellingError:
            continue
    if item.default is not None:
        known.add(item.default)
    printed = {figure for grid in grids for figure in _printed_figures(grid)}
    if len(known) > 1 or examples:
        low, high = min(known, default=0), max(known, default=0)
        margin = max(Decimal(high - low) / 2, Decimal(1))
        printed = {figure for figure in printed if low - margin <= figure <= high + margin}
    else:
        printed = printed or {item.minimum or Decimal(1)}
    allowed = (f for f in printed if f >= (item.minimum or 0) and (item.maximum is None or f <= item.maximum))
    return sorted(known.union(allowed))


def _printed_figures(grid: Grid) -> list[Decimal]:
    figures = list(grid.numbered)
    for key in grid.keys:
        if key.numeric or key.type == "range":
            for value in map(key.value, grid.distinct(key.name)):
                ends = value if isinstance(value, Band) else [value]
                figures += [end for end in ends if isinstance(end, Decimal) and end != OPEN_END]
    return figures
