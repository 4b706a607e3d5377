"""Prices a risk or a policy. The bodies are read here rather than by pydantic, so that amounts stay exact."""

from typing import Any

from django.http import HttpRequest, JsonResponse
from ninja import Field, Router, Schema

from calculator.engine.inputs import MAX_ITEMS
from calculator.engine.spec import Outcome, Status
from calculator.quotes.policies import Policy, quote_policy
from calculator.quotes.quoter import Quoter
from calculator.risk_files.json_risks import Unreadable, as_risk, parse_json
from cells.spellings import quoted
from manual.api.base import EditionName, Error, OfEdition
from manual.editions import manual_for

router = Router(tags=["quotes"])
RISK = {"type": "object", "additionalProperties": True, "description": "Answers by input name, as the plan lists them."}
POLICY = {
    "type": "object",
    "required": ["vehicles"],
    "additionalProperties": False,
    "properties": {
        "vehicles": {"type": "array", "items": RISK, "minItems": 1, "maxItems": MAX_ITEMS, "description": "The risks."},
        "shared": RISK | {"description": "Answers for every vehicle that does not give its own, such as the date."},
    },
}


class Candidate(Schema):
    value: str = Field(description="Send this as the answer to choose the row.")
    label: str
    status: Status
    total: str | None = Field(description="What the risk would come to with this row.")


class Finding(Schema):
    kind: Outcome
    message: str
    input: str | None
    url: str | None = Field(description="The rule behind it.")
    candidates: list[Candidate] = Field([], description="The rows that the answer's words may mean, if several.")


class Assumption(Schema):
    input: str = Field(description="Answer it to settle the assumption.")
    sentence: str


class WorksheetStep(Schema):
    step: str
    label: str
    value: str | None
    url: str | None = Field(description="The cell that it read, or else its rule.")


class Result(OfEdition):
    plan: str
    status: Status
    total: str | None = Field(description="A decimal, the sum of the lines. Only an indication when referred.")
    lines: dict[str, str]
    values: dict[str, str] = Field(description="What the plan worked out on the way.")
    rows: dict[str, str] = Field(description="By input, the row that other words were read as.")
    filled: dict[str, str] = Field(description="By input, the answer that came from another, such as a VIN.")
    findings: list[Finding]
    assumptions: list[Assumption] = Field(description="What the status and the total take for granted.")
    worksheet: list[WorksheetStep]


class PolicyResult(Result):
    policy_lines: dict[str, str] = Field(description="The lines that count once, such as a minimum premium.")
    vehicles: list[Result]


def _body(schema: dict[str, Any]) -> dict[str, Any]:
    return {"requestBody": {"required": True, "content": {"application/json": {"schema": schema}}}}


@router.post(
    "/manuals/{manual}/plans/{plan}/quote",
    response={200: Result, 422: Result, 404: Error, 409: Error},
    openapi_extra=_body(RISK),
    summary="Price a risk",
)
def quote(request: HttpRequest, manual: str, plan: str, edition: EditionName) -> JsonResponse:
    """An invalid risk, or a body that is not a JSON object, gets 422 and a result whose findings say why."""
    quoter = Quoter(manual_for(request.user, manual), plan, edition)
    try:
        priced = quoter.quote(as_risk(_sent(request)))
    except Unreadable as error:
        priced = quoter.refuse(str(error))
    return _answer(priced.as_json())


@router.post(
    "/manuals/{manual}/plans/{plan}/policy",
    response={200: PolicyResult, 422: PolicyResult, 404: Error, 409: Error},
    openapi_extra=_body(POLICY),
    summary="Price several vehicles as one policy",
)
def policy(request: HttpRequest, manual: str, plan: str, edition: EditionName) -> JsonResponse:
    """Policy rules and minimum premiums count once. There is no total while any vehicle has none."""
    quoter = Quoter(manual_for(request.user, manual), plan, edition)
    try:
        priced = quote_policy(quoter, _vehicles(_sent(request)))
    except Unreadable as error:
        priced = Policy(quoter.refuse(str(error)), [])
    return _answer(priced.as_json())


def _sent(request: HttpRequest) -> Any:
    """A misspelt `edition`, or an answer in the address, would otherwise go unseen and change the premium."""
    for name in request.GET:
        if name != "edition":
            raise Unreadable(f"The address takes only “edition”, not {quoted(name)}. Answers go in the body.")
    return parse_json(request.body)


def _vehicles(body: Any) -> list[dict[str, Any]]:
    if not isinstance(body, dict) or not isinstance(body.get("vehicles"), list) or body.keys() - {"vehicles", "shared"}:
        raise Unreadable("A policy is a JSON object with “vehicles”, a list of risks, and optionally “shared”.")
    shared = as_risk(body.get("shared", {}))
    if len(shared) > MAX_ITEMS or len(body["vehicles"]) > MAX_ITEMS:
        raise Unreadable(f"A policy has at most {MAX_ITEMS} vehicles and {MAX_ITEMS} shared answers.")
    return [shared | {k: v for k, v in as_risk(risk).items() if v not in (None, "")} for risk in body["vehicles"]]


def _answer(result: dict[str, Any]) -> JsonResponse:
    return JsonResponse(result, status=422 if result["status"] == "invalid" else 200)
