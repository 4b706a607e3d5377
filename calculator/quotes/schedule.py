"""Changes to a quote in progress. A vehicle is known by its key, so a button pressed twice acts once."""

import uuid
from collections.abc import Collection, Mapping
from typing import Any

from django.utils import timezone

from calculator.engine import CompiledPlan
from calculator.models import OpenQuote
from cells.spellings import printable
from manual.editions import NotFound

MAX_VEHICLES, MAX_UNIT_NAME = 100, 60
Vehicle = dict[str, Any]  # a key, a name and a risk


class ScheduleRefused(Exception):
    """Its message says why, for the broker."""


def vehicle(risk: Mapping[str, str], name: str = "", key: uuid.UUID | None = None) -> Vehicle:
    answers = {printable(input_name): printable(typed) for input_name, typed in risk.items()}
    return {"key": str(key or uuid.uuid4()), "name": unit_name(name), "risk": answers}


def unit_name(typed: str) -> str:
    return printable(typed).strip()[:MAX_UNIT_NAME]


def place_of(quote: OpenQuote, key: object) -> int | None:
    return next((place for place, each in enumerate(quote.vehicles) if each["key"] == str(key)), None)


def pick(quote: OpenQuote, key: object) -> Vehicle:
    place = place_of(quote, key)
    if place is None:
        raise NotFound("That is no longer on this quote.")
    return quote.vehicles[place]


def put(quote: OpenQuote, new: Vehicle, plan: CompiledPlan, *, sets_shared_lists: bool = False) -> None:
    """Gives the vehicle with that key its new answers, or else adds it.

    A vehicle whose form showed the policy's lists, such as its drivers, `sets_shared_lists` for all the others.
    """
    place = place_of(quote, new["key"])
    if place is None:
        _insert(quote, len(quote.vehicles), new, plan)
    else:
        quote.vehicles[place]["risk"] = new["risk"]
    if sets_shared_lists:
        share(quote.vehicles, new["risk"], _shared_list_names(plan))


def copy(quote: OpenQuote, key: object, new_key: uuid.UUID, plan: CompiledPlan) -> None:
    source = pick(quote, key)
    if place_of(quote, new_key) is None:
        _insert(quote, quote.vehicles.index(source) + 1, vehicle(source["risk"], key=new_key), plan)


def remove(quote: OpenQuote, key: object, plan: CompiledPlan) -> None:
    lists = shared_lists(quote.vehicles, plan)  # they must outlast the vehicle that they were entered with
    quote.vehicles = [each for each in quote.vehicles if each["key"] != str(key)]
    for each in quote.vehicles:
        each["risk"] = with_lists(each["risk"], lists)


def _insert(quote: OpenQuote, place: int, new: Vehicle, plan: CompiledPlan) -> None:
    if len(quote.vehicles) >= MAX_VEHICLES:
        raise ScheduleRefused(
            f"A quote has at most {MAX_VEHICLES} {plan.spec.prices_plural}. Price more from a spreadsheet."
        )
    quote.vehicles.insert(place, new)


def answers_to(risk: Mapping[str, str], names: Collection[str]) -> dict[str, str]:
    """A list's name brings the fields of all its items."""
    return {field: typed for field, typed in risk.items() if _input_of(field) in names}


def share(vehicles: list[Vehicle], source: Mapping[str, str], names: Collection[str]) -> None:
    """Gives every vehicle the source's answers to those inputs, such as its date and term."""
    shared = answers_to(source, names)
    for each in vehicles:
        own = {field: typed for field, typed in each["risk"].items() if _input_of(field) not in names}
        each["risk"] = own | shared


def shared_lists(vehicles: list[Vehicle], plan: CompiledPlan) -> dict[str, str]:
    """The items of each list that a policy has once, from the first vehicle that gives any."""
    lists: dict[str, str] = {}
    names = _shared_list_names(plan)
    for each in vehicles:
        lists = with_lists(lists, answers_to(each["risk"], names))
    return lists


def with_lists(risk: Mapping[str, str], lists: Mapping[str, str]) -> dict[str, str]:
    """Fills in each list that the risk leaves empty."""
    answered = set(map(_input_of, risk))
    return dict(risk) | {field: typed for field, typed in lists.items() if _input_of(field) not in answered}


def _shared_list_names(plan: CompiledPlan) -> list[str]:
    return [name for name in plan.shared if plan.inputs[name].fields is not None]


def _input_of(field: str) -> str:
    return field.partition(".")[0]


def name_client(quote: OpenQuote, client: str, reference: str) -> None:
    """Leaves the vehicles alone, which another window may be changing."""
    OpenQuote.objects.filter(pk=quote.pk).update(client=client, reference=reference)


def keep(quote: OpenQuote) -> None:
    quote.changed_at = timezone.now()
    quote.save()
