"""An edition's plans, compiled once."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from calculator.engine import CompiledPlan, PlanError, PlanSpec, compile_plan
from calculator.engine.shared_parts import LISTS, write_out
from calculator.engine.spec import read_spec
from cells.records import did_you_mean
from cells.spellings import quoted
from manual.changes.change import counterparts
from manual.content import Content
from manual.editions import NotFound

Fields = dict[str, Any]


def plan_of(content: Content, slug: str) -> CompiledPlan:
    """Raises NotFound, or PlanError for a draft whose plan no longer fits its tables."""
    if slug not in content.plans:
        known = did_you_mean(slug, content.plans) or f" Its calculators are: {', '.join(content.plans) or 'none'}."
        raise NotFound(f"{content.edition} has no calculator {quoted(slug)}.{known}")
    return content.keep(("plan", slug), lambda: compile_fields(content.plans[slug], content))


def compile_fields(fields: Fields, content: Content, edited: Mapping[str, Fields] | None = None) -> CompiledPlan:
    """With the edition's tables and shared parts. The `edited` plans, by slug, stand in for the stored ones."""
    return compile_plan(read_spec(fields), content.grids, _shared_parts(fields, content, edited or {}))


def written_fields(fields: Fields, content: Content) -> Fields:
    """With the rows of its shared parts and its runs for each cover. As they are, if that cannot be done."""
    for slug, stored in content.plans_and_parts.items():
        if stored == fields:
            return content.keep(("written fields", slug), partial(_write_fields, stored, content))
    return _write_fields(fields, content)


def _write_fields(fields: Fields, content: Content) -> Fields:
    try:
        full = write_out(read_spec(fields), _shared_parts(fields, content, {})).spec
    except PlanError:
        return fields
    return fields | {kind: [row.stored() for row in getattr(full, kind)] for kind in LISTS}


def _shared_parts(fields: Fields, content: Content, edited: Mapping[str, Fields]) -> dict[str, PlanSpec]:
    return {
        slug: read_spec(edited[slug]) if slug in edited else _stored_spec(content, slug)
        for slug in included_by(fields, {**content.plans_and_parts, **edited})
    }


def _stored_spec(content: Content, slug: str) -> PlanSpec:
    return content.keep(("plan spec", slug), lambda: read_spec(content.plans_and_parts[slug]))


def included_by(fields: Fields, plans: Mapping[str, Fields]) -> list[str]:
    """The slugs of the shared parts that a plan includes, at any depth."""
    found: list[str] = []
    waiting = [fields]
    while waiting:
        for include in waiting.pop().get("includes", []):
            slug = include.get("part")
            if slug in plans and slug not in found:
                found.append(slug)
                waiting.append(plans[slug])
    return found


def calculators_using(slug: str, plans: Mapping[str, Fields]) -> list[str]:
    """The slugs of the calculators that hold this plan's rows: its includers, and itself unless it is a part."""
    return [
        other
        for other, fields in plans.items()
        if not fields.get("shared_part") and (other == slug or slug in included_by(fields, plans))
    ]


def working_plans(content: Content) -> dict[str, CompiledPlan]:
    def compile_all() -> dict[str, CompiledPlan]:
        plans = {}
        for slug in content.plans:
            try:
                plans[slug] = plan_of(content, slug)
            except PlanError:
                continue  # the publishing checks report it
        return plans

    return content.keep("working plans", compile_all)


def slug_in(other: Content, content: Content, slug: str) -> str:
    """What another edition calls this edition's calculator. As in What changed, a renamed one is known by its title."""
    titles = ({plan.slug: plan.title for plan in each.calculators} for each in (other, content))
    return next((was for was, now in counterparts(*titles) if was and now == slug), slug)
