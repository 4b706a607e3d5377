"""Carries a row from a lookup into a calculator, where it joins the answers that were last given."""

from collections.abc import Mapping
from datetime import date
from functools import lru_cache, partial
from urllib.parse import parse_qsl, urlencode

from django.http import HttpRequest, HttpResponse
from django.urls import reverse

from calculator.engine import CompiledPlan, price
from calculator.plans.compiled import working_plans
from cells.grid import Grid, Row
from manual.content import Content
from manual.links import Links
from manual.registry import BAND, BAND_ONLY, COLUMN, Action, Fact, LookupFacts, Referral

CARRY = "_carry"
QUOTE, VEHICLE = "_quote", "_vehicle"  # in the calculator's address, while it works on a quote in progress
COOKIE = "last_answers"
KEPT_SECONDS = 20 * 60
MAX_COOKIE = 3000
KEPT_REFERRALS = 256


def row_action(content: Content, links: Links, grid: Grid, row: Row, facts: Mapping[str, str]) -> Action | None:
    """The first plan that takes this row, or else the list price that found it."""
    for slug, plan in working_plans(content).items():
        specs = [item.spec for item in plan.inputs.values()]
        picked = {spec.name: row[spec.column] for spec in specs if spec.table == grid.slug and spec.column in row}
        carried = {spec.name: facts.get(spec.name) or facts.get(spec.in_lookup, "") for spec in specs}
        carried = {name: answer for name, answer in carried.items() if answer}
        by_price = facts.get(BAND) and any(spec.in_lookup == BAND for spec in specs)
        if picked or by_price:
            return Action("Price it", links.plan(slug, **(picked | carried | {CARRY: "1"})))
    return None


def lookup_facts(content: Content) -> LookupFacts | None:
    """From the first plan that has any."""
    for plan in working_plans(content).values():
        specs = [item.spec for item in plan.inputs.values() if item.spec.in_lookup and not item.spec.carries]
        facts: dict[str, Fact] = {spec.in_lookup: Fact(spec.name, spec.label) for spec in specs}
        if facts:
            return LookupFacts(facts.get(COLUMN), facts.get(BAND), facts.get(BAND_ONLY), plan.spec.prices)
    return None


def referrals(content: Content, facts: Mapping[str, str]) -> list[Referral]:
    kept = content.keep("referrals", lambda: lru_cache(KEPT_REFERRALS)(partial(_referrals, content)))
    return kept(content.edition.manual.today(), **facts)


def _referrals(content: Content, today: date, **facts: str) -> list[Referral]:
    """From the first plan that takes the facts: the rules that hold with no other answer, and are about one of them."""
    for plan in working_plans(content).values():
        risk = {name: facts[item.spec.in_lookup] for name, item in plan.inputs.items() if item.spec.in_lookup in facts}
        if risk:
            return [
                Referral(finding.kind, finding.message, finding.section)
                for finding in price(plan, risk, today).findings
                if finding.kind in ("refer", "decline") and finding.input in risk
            ]
    return []


def remember(response: HttpResponse, request: HttpRequest, answers: Mapping[str, str]) -> None:
    """The cookie goes only to this calculator, so each keeps its own answers."""
    query = urlencode(answers)
    response.set_cookie(
        COOKIE,
        query if len(query) <= MAX_COOKIE else "",
        KEPT_SECONDS,
        path=request.path,
        secure=request.is_secure(),
        httponly=True,
        samesite="Lax",
    )


def forget(response: HttpResponse, manual: str, plan: str) -> HttpResponse:
    """Once answers are saved or on a schedule, the next row is for another vehicle or another client."""
    response.delete_cookie(COOKIE, reverse("calculator", args=[manual, plan]), samesite="Lax")
    return response


def with_last_answers(request: HttpRequest, plan: CompiledPlan, carried: Mapping[str, str]) -> dict[str, str]:
    replaced = {name for item in plan.inputs.values() if item.spec.name in carried for name in item.spec.replaces}
    earlier = parse_qsl(request.COOKIES.get(COOKIE, ""))
    wanted = {*plan.inputs, QUOTE, VEHICLE} - replaced
    return {name: typed for name, typed in earlier if name.partition(".")[0] in wanted} | dict(carried)
