"""The calculators of an edition, and what each one asks."""

from typing import Any

from django.http import HttpRequest
from ninja import Field, Router, Schema

from calculator.engine.formatting import as_text
from calculator.engine.inputs import MAX_ITEMS, Input, Inputs
from calculator.engine.spec import InputType
from calculator.plans.compiled import plan_of
from calculator.quotes.quoter import Quoter
from manual.api.base import EditionName, Error, OfEdition, of_edition
from manual.reading import Reading, reading_of

router = Router(tags=["plans"])
JSON_TYPES = {"boolean": ["boolean"], "integer": ["integer", "string"], "text": ["string"], "date": ["string"]}
JSON_TYPES["vin"] = ["string"]


class PlanTitle(Schema):
    slug: str
    title: str
    description: str
    url: str


class Plans(OfEdition):
    results: list[PlanTitle]


class Choice(Schema):
    value: str
    label: str


class PlanInput(Schema):
    name: str
    label: str
    type: InputType
    help: str
    group: str
    required: bool = Field(description="Always needed.")
    required_when: str | None = Field(description="A formula on the other inputs.")
    assumes: str = Field(description="What is taken for granted while it is unanswered.")
    default: str | None = Field(description="“today” for a date that defaults to today.")
    minimum: str | None
    maximum: str | None
    choices: list[Choice]
    open: bool = Field(description="A value that is not among the choices is taken too.")
    shared: bool = Field(description="The same for every vehicle on a policy.")
    fields: list["PlanInput"] = Field(description="The fields of each item of a list.")


class UncheckedRule(Schema):
    rule: str
    url: str | None = Field(description="The section that states it.")


class Plan(PlanTitle, OfEdition):
    total_label: str
    prices: str = Field(description="The word for one risk, such as vehicle or dwelling.")
    unchecked: list[UncheckedRule] = Field(description="The manual's rules that the calculator does not check.")
    date_input: str = Field(description="The input whose date picks the edition.")
    inputs: list[PlanInput]
    lines: list[str] = Field(description="The names that a result's lines may have.")
    values: list[str] = Field(description="The names that a result's values may have.")
    risk_schema: dict[str, Any] = Field(description="The inputs as a JSON Schema, in their plainest spelling.")


@router.get("/manuals/{manual}/plans", response={200: Plans, 404: Error}, summary="List the calculators")
def list_plans(request: HttpRequest, manual: str, edition: EditionName) -> dict[str, Any]:
    reading = reading_of(request, manual)
    return of_edition(reading) | {"results": [_title(reading, slug) for slug in reading.content.plans]}


@router.get(
    "/manuals/{manual}/plans/{plan}", response={200: Plan, 404: Error, 409: Error}, summary="Get a calculator's inputs"
)
def get_plan(request: HttpRequest, manual: str, plan: str, edition: EditionName) -> dict[str, Any]:
    visible = reading_of(request, manual).visible
    reading = Reading(visible, Quoter(visible, plan, edition).edition, bool(edition))
    compiled = plan_of(reading.content, plan)
    steps = compiled.spec.steps
    return {
        **of_edition(reading),
        **_title(reading, plan),
        "total_label": compiled.spec.total_label,
        "prices": compiled.spec.prices,
        "unchecked": [
            {"rule": row.rule, "url": reading.links.section(row.section) if row.section else None}
            for row in compiled.spec.unchecked
        ],
        "date_input": compiled.spec.date_input,
        "inputs": [_described(item) for item in compiled.inputs.values()],
        "lines": list(dict.fromkeys(step.line for step in steps if step.line)),
        "values": list(dict.fromkeys(step.value for step in steps if step.value)),
        "risk_schema": {"$schema": "https://json-schema.org/draft/2020-12/schema", **_object_schema(compiled.inputs)},
    }


def _title(reading: Reading, slug: str) -> dict[str, Any]:
    plan = reading.content.plans[slug]
    return {"slug": slug, "title": plan["title"], "description": plan["description"], "url": reading.links.plan(slug)}


def _described(item: Input) -> dict[str, Any]:
    spec = item.spec
    return {
        **spec.model_dump(include={"name", "label", "type", "help", "group", "open", "shared", "assumes"}),
        "required": item.always_required,
        "required_when": None if item.always_required or spec.required in ("", "false") else spec.required,
        "default": as_text(item.default) or spec.default or None,
        "minimum": as_text(item.minimum),
        "maximum": as_text(item.maximum),
        "choices": [{"value": as_text(value), "label": item.show(value)} for value in item.choices],
        "fields": [_described(field) for field in (item.fields or {}).values()],
    }


def _object_schema(inputs: Inputs) -> dict[str, Any]:
    return {
        "type": "object",
        "properties": {name: _input_schema(item) for name, item in inputs.items()},
        "required": [name for name, item in inputs.items() if item.always_required],
        "additionalProperties": False,
    }


def _input_schema(item: Input) -> dict[str, Any]:
    spec = item.spec
    schema: dict[str, Any] = {"title": spec.label, "description": spec.help}
    if item.fields is not None:
        return schema | {"type": "array", "maxItems": MAX_ITEMS, "items": _object_schema(item.fields)}
    schema["type"] = JSON_TYPES.get(spec.type, ["string", "number"])
    if spec.type == "date":
        schema["format"] = "date"
    if item.choices and not spec.open and spec.type != "boolean":
        texts = [as_text(value) or "" for value in item.choices]
        whole = [int(text) for text in texts if spec.type != "text" and text.isascii() and text.isdigit()]
        schema["enum"] = [*texts, *dict.fromkeys(whole)]
    return schema
