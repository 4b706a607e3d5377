"""What the manual app needs from plans."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from django.urls import reverse
from simple_history.utils import bulk_create_with_history

from calculator.checks.pricing import pricing_warnings, unreached
from calculator.engine import PlanError
from calculator.engine.spec import FORMULA_FIELDS, read_spec
from calculator.form.prefill import lookup_facts, referrals, row_action
from calculator.impact.measuring import measure
from calculator.impact.report import report_html
from calculator.impact.sample_risks import spread_book
from calculator.models import Plan
from calculator.plans import exporting
from calculator.plans.checks import check_plans
from calculator.plans.compiled import slug_in, working_plans
from calculator.plans.loader import StoredPlans
from cells.grid import Grid, Row
from manual import registry
from manual.checks import Fault
from manual.content import Content
from manual.links import Links
from manual.models import Edition
from manual.text.referrers import tables_in


class EditionPlans(StoredPlans, registry.Plans):
    def faults_in(self, fields: Any) -> list[str]:
        try:
            read_spec(fields)
        except PlanError as error:
            return [str(problem) for problem in error.problems]
        return []

    def store(self, edition: Edition, plans: Mapping[str, dict[str, Any]]) -> None:
        records = [Plan(edition=edition, slug=slug, **read_spec(fields).stored()) for slug, fields in plans.items()]
        bulk_create_with_history(records, Plan)

    def check(self, content: Content) -> Iterable[Fault]:
        return check_plans(content)

    def warn(self, content: Content, in_force: Content | None) -> Iterable[Fault]:
        return pricing_warnings(content, in_force)

    def unreached(self, content: Content) -> list[Fault]:
        return content.keep("unreached", lambda: list(unreached(content)))

    def impacts(self, old: Content, new: Content) -> list[tuple[str, str]]:
        reports: list[tuple[str, str]] = []
        for slug, plan in working_plans(new).items():
            was = working_plans(old).get(slug_in(old, new, slug))
            impact = measure(was, plan, spread_book(slug, old, new), new.edition.manual.today()) if was else None
            if impact and impact.is_felt:
                reports.append((plan.spec.title, report_html(impact, old.edition, new.edition, is_spread=True)))
        return reports

    def in_order(self, fields: dict[str, Any]) -> dict[str, Any]:
        return exporting.in_order(fields)

    def fits_first_format(self, fields: dict[str, Any]) -> bool:
        return exporting.fits_first_format(fields)

    def formula_fits_first_format(self, formula: str) -> bool:
        return exporting.formula_fits_first_format(formula)

    def staff_pages(self, edition: Edition) -> dict[str, str]:
        return {name: reverse(f"edition-{name}", args=[edition.pk]) for name in ("impact", "examples")}

    def references(self, fields: dict[str, Any]) -> Iterator[registry.Reference]:
        yield from (registry.Reference("plan", include["part"]) for include in fields["includes"])
        for row in [fields, *fields["inputs"], *fields["steps"], *fields["rules"], *fields["unchecked"]]:
            for name, value in row.items():
                if name in ("section", "table"):
                    yield registry.Reference(name, value)
                elif name in (*FORMULA_FIELDS, "from_vin"):
                    yield from tables_in(value)

    def tables_read(self, content: Content) -> set[str]:
        return {slug for plan in working_plans(content).values() for slug in plan.tables} | super().tables_read(content)

    def row_action(
        self, content: Content, links: Links, grid: Grid, row: Row, facts: Mapping[str, str]
    ) -> registry.Action | None:
        return row_action(content, links, grid, row, facts)

    def lookup_facts(self, content: Content) -> registry.LookupFacts | None:
        return lookup_facts(content)

    def referrals(self, content: Content, facts: Mapping[str, str]) -> list[registry.Referral]:
        return referrals(content, facts)
