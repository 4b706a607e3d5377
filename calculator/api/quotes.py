from django.http import HttpRequest, JsonResponse
from ninja import Router

from calculator.quoting import Quoter
from calculator.risk_files import Unreadable, as_risk, parse_json
from manual.editions import sees_drafts, shelf_of

router = Router(tags=["quotes"])


@router.post("/manuals/{manual}/plans/{plan}/quote")
def quote(request: HttpRequest, manual: str, plan: str, edition: str = "") -> JsonResponse:
    quoter = Quoter(shelf_of(manual, drafts=sees_drafts(request.user)), plan, edition)
    try:
        priced = quoter.quote(as_risk(parse_json(request.body)))
    except Unreadable as error:
        priced = quoter.refuse(str(error))
    return JsonResponse(priced.as_json(), status=422 if priced.result.status == "invalid" else 200)
