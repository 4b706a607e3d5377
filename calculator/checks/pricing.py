"""Runs the checks that price risks. They are the slow ones, and only ever warn."""

from collections import Counter
from collections.abc import Iterator

from calculator.checks.blank_cells import stray_blanks
from calculator.checks.gaps import gaps_met
from calculator.checks.large_premium_changes import moved_risks
from calculator.checks.literal_keys import missing_literals
from calculator.checks.probing import probes_of
from calculator.checks.reach import unreached_rows
from calculator.checks.trials import try_risk
from calculator.checks.typed_choices import unoffered_keys
from calculator.engine import CompiledPlan, Problem
from calculator.impact.sample_risks import spread_book
from calculator.plans.compiled import slug_in, working_plans
from manual.checks.year_columns import check_year_columns
from manual.content import Content
from manual.faults import Fault

GAPS_A_TABLE = 20


def pricing_warnings(content: Content, in_force: Content | None) -> Iterator[Fault]:
    """`in_force` is the edition that a draft is held against."""
    gaps: dict[tuple[str, str], Fault] = {}
    plans = working_plans(content)
    for slug, plan in plans.items():
        fields = plan.spec.stored()
        for gap, problem in missing_literals(fields, content.grids):
            if not gap.is_meant(content):
                yield _on_its_row(slug, plan, problem)
        risks = [example.risk for example in plan.spec.examples]
        risks += [dict(risk.answers) for risk in spread_book(slug, content)]
        probes = probes_of(plan, [try_risk(plan, risk) for risk in risks], content.grids)
        blanks = [(gap, f"{gap}, and “{plan.spec.title}” needs it.") for gap in stray_blanks(fields, content.grids)]
        for gap, message in [*gaps_met(content, plan, probes), *blanks]:
            if not gap.is_meant(content):
                cell = (gap.grid.anchor(gap.row), gap.column.name) if gap.row and gap.column else None
                fault = Fault("warning", "table", gap.grid.slug, message, cell=cell, page=("rows",))
                gaps.setdefault((gap.grid.slug, str(gap)), fault)
        for problem in unoffered_keys(content, plan, probes):
            yield _on_its_row(slug, plan, problem)
        if in_force:
            yield from _against(in_force, content, slug, plan)
    yield from _first_of_each_table(list(gaps.values()))
    yield from check_year_columns(content, {table for plan in plans.values() for table in plan.tables})


def _on_its_row(slug: str, plan: CompiledPlan, problem: Problem) -> Fault:
    stored = plan.written.as_stored(problem)
    return Fault("warning", "plan", slug, str(stored), page=(f"{stored.part}_edit", stored.index + 1))


def _against(in_force: Content, content: Content, slug: str, plan: CompiledPlan) -> Iterator[Fault]:
    old = working_plans(in_force).get(slug_in(in_force, content, slug))
    if old:
        spread = spread_book(slug, in_force, content)
        for message in moved_risks(old, plan, spread, in_force.edition.title, content.edition.manual.today()):
            yield Fault("warning", "plan", slug, message, on_spread=True)


def _first_of_each_table(faults: list[Fault]) -> Iterator[Fault]:
    counts: Counter[str] = Counter()
    for fault in faults:
        counts[fault.slug] += 1
        if counts[fault.slug] <= GAPS_A_TABLE:
            yield fault
    for slug, count in counts.items():
        if count > GAPS_A_TABLE:
            message = f"At least {count - GAPS_A_TABLE:,} more rows or cells that a calculator needs are missing."
            yield Fault("warning", "table", slug, message, page=("rows",))


def unreached(content: Content) -> Iterator[Fault]:
    for slug, plan in working_plans(content).items():
        for part, index, words in unreached_rows(plan):
            stored = plan.written.as_stored(Problem(words, part, index))
            message = f"{part.removesuffix('s').capitalize()}: {words}"
            yield Fault("note", "plan", slug, message, page=(f"{stored.part}_edit", stored.index + 1))
