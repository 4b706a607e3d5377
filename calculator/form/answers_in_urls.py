"""How a calculator's answers travel between pages.

A few plain answers ride in the query string, so that an address can be kept and shared. A long list would not fit
there, and a client's names, VIN and dates would reach a proxy's log. Such answers go in the body of a POST, and the
browser keeps them after the `#` of its address, which it never sends.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from urllib.parse import urlencode

from django.http import HttpRequest, QueryDict

from calculator.engine import CompiledPlan
from calculator.form.fields import is_setting, risk_in
from cells.columns import NUMERIC

FORM = "_form"  # sent by the calculator's own form: the signature of the form that the browser is showing
ANSWERS = "_answers"  # sent by a button that stands in for a link: every answer, as one query string
LONGEST_QUERY = 2000  # the sign-in page's address holds it too, escaped a second time
LIKE_A_VIN = re.compile(r"[A-Za-z0-9-]{11,}")


@dataclass(frozen=True)
class Address:
    url: str
    posted: str = ""  # the answers, when they must stay out of the URL

    def __str__(self) -> str:
        return f"{self.url}#{self.posted}" if self.posted else self.url


class Addresses:
    """Addresses that carry one risk's answers."""

    def __init__(
        self, plan: CompiledPlan, risk: Mapping[str, str], settings: Mapping[str, str], *, private: bool = False
    ) -> None:
        """`settings` are the page's own, such as the edition. They always go in the URL; `private` answers never do."""
        self.answers, self.settings = urlencode(risk), urlencode(settings)
        too_long = len(self.answers) > LONGEST_QUERY
        self.is_posted = private or too_long or any(_is_personal(plan, name, typed) for name, typed in risk.items())

    def to(self, path: str) -> Address:
        if self.is_posted:
            return Address(_url(path, self.settings), self.answers)
        return Address(_url(path, self.answers, self.settings))


def addresses_of(plan: CompiledPlan, query: Mapping[str, str]) -> Addresses:
    return Addresses(plan, risk_in(query), {name: value for name, value in query.items() if is_setting(name)})


def query_of(request: HttpRequest) -> dict[str, str]:
    """The answers and the page's settings, whichever way they were sent."""
    sent: Mapping[str, object] = {}
    if ANSWERS in request.POST:
        sent = QueryDict(str(request.POST[ANSWERS]))
    elif FORM in request.POST:
        sent = request.POST
    return {name: str(typed) for name, typed in [*request.GET.items(), *sent.items()]}


def _url(path: str, *queries: str) -> str:
    query = "&".join(filter(None, queries))
    return f"{path}?{query}" if query else path


def _is_personal(plan: CompiledPlan, name: str, typed: str) -> bool:
    item = plan.inputs.get(name)
    if item is None:
        return "." in name  # a field of a list's item, such as a driver or an accident
    if item.spec.type == "date":
        return name != plan.spec.date_input
    if item.spec.type in (*NUMERIC, "boolean") or typed in item.choices:
        return False
    if not item.choices:
        return True
    return any(sum(map(str.isdigit, word)) > 3 for word in LIKE_A_VIN.findall(typed))
