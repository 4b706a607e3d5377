"""The base of every record that staff or a YAML file fill in."""

from collections.abc import Iterable
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, StringConstraints, ValidationError, model_validator
from rapidfuzz import fuzz, process, utils

Name = Annotated[str, StringConstraints(pattern=r"^[a-z][a-z0-9_]*$", max_length=80)]
Slug = Annotated[str, StringConstraints(pattern=r"^[a-z0-9][a-z0-9-]*$", max_length=100)]
ANSWER = r"^([a-z][a-z0-9_]*=.+)?$"
ROUNDING_STEP = r"^$|^[1-9]\d{0,5}(\.\d\d?)?$|^0\.(0[1-9]|[1-9]\d?)$"
PATTERN_HELP = {
    ROUNDING_STEP: "Give an amount such as 0.01, 1 or 5.",
    ANSWER: "Write an input's name and its answer, such as heavy=yes.",
    "^[a-z][a-z0-9_]*$": "Use lower-case letters, digits and _, starting with a letter.",
    "^[a-z0-9][a-z0-9-]*$": "Use lower-case letters, digits and hyphens.",
}


class Record(BaseModel):
    model_config = ConfigDict(extra="forbid", coerce_numbers_to_str=True, frozen=True)

    @model_validator(mode="before")
    @classmethod
    def _empty_means_default(cls, fields: Any) -> Any:
        return {k: v for k, v in fields.items() if v != "" and v is not None} if isinstance(fields, dict) else fields

    def stored(self) -> dict[str, Any]:
        return self.model_dump(mode="json", exclude_defaults=True, by_alias=True)


def faults(error: ValidationError) -> list[tuple[tuple[int | str, ...], str]]:
    """Each fault's place in the record, and its cause in plain words."""
    found = []
    for fault in error.errors():
        message = {
            "extra_forbidden": "This is not a known field.",
            "missing": "This is needed.",
            "string_pattern_mismatch": PATTERN_HELP.get(fault.get("ctx", {}).get("pattern", "")),
        }.get(fault["type"]) or fault["msg"].removeprefix("Value error, ")
        found.append((fault["loc"], message))
    return found


def describe(error: ValidationError) -> list[str]:
    return [
        f"{' › '.join(str(step + 1 if isinstance(step, int) else step) for step in place)}: {message}".lstrip(": ")
        for place, message in faults(error)
    ]


def nearest(word: str, known: Iterable[str]) -> str | None:
    match = process.extractOne(
        word[:300], list(known), scorer=fuzz.ratio, processor=utils.default_process, score_cutoff=65
    )
    return match[0] if match else None


def did_you_mean(word: str, known: Iterable[str]) -> str:
    match = nearest(word, known)
    return f" Did you mean “{match}”?" if match else ""
