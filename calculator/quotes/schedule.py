"""Changes to a quote in progress. A vehicle is known by its key, so a button pressed twice acts once."""

import uuid
from collections.abc import Mapping
from typing import Any

from django.utils import timezone

from calculator.models import OpenQuote
from cells.spellings import printable
from manual.editions import NotFound

MAX_VEHICLES, MAX_UNIT_NAME = 100, 60
Vehicle = dict[str, Any]


class ScheduleRefused(Exception):
    """Its message says why, for the broker."""


def vehicle(risk: Mapping[str, str], name: str = "", key: uuid.UUID | None = None) -> Vehicle:
    answers = {printable(input_name): printable(typed) for input_name, typed in risk.items()}
    return {"key": str(key or uuid.uuid4()), "name": printable(name).strip()[:MAX_UNIT_NAME], "risk": answers}


def place_of(quote: OpenQuote, key: object) -> int | None:
    return next((place for place, each in enumerate(quote.vehicles) if each["key"] == str(key)), None)


def pick(quote: OpenQuote, key: object) -> Vehicle:
    if (place := place_of(quote, key)) is None:
        raise NotFound("That vehicle is no longer on this quote.")
    return quote.vehicles[place]


def put(quote: OpenQuote, new: Vehicle, *, after: Vehicle | None = None) -> None:
    """Gives the vehicle with that key its new answers, or else adds it."""
    if (place := place_of(quote, new["key"])) is not None:
        quote.vehicles[place]["risk"] = new["risk"]
    elif len(quote.vehicles) >= MAX_VEHICLES:
        raise ScheduleRefused(f"A quote has at most {MAX_VEHICLES} vehicles. Price a larger fleet from a spreadsheet.")
    else:
        quote.vehicles.insert(quote.vehicles.index(after) + 1 if after else len(quote.vehicles), new)


def remove(quote: OpenQuote, key: object) -> None:
    quote.vehicles = [each for each in quote.vehicles if each["key"] != str(key)]


def share(quote: OpenQuote, source: Vehicle, names: list[str]) -> None:
    """Gives every vehicle this one's date, term and other shared answers."""
    shared = {name: typed for name, typed in source["risk"].items() if name in names}
    for each in quote.vehicles:
        each["risk"] = {name: typed for name, typed in each["risk"].items() if name not in names} | shared


def keep(quote: OpenQuote) -> None:
    quote.changed_at = timezone.now()
    quote.save()
