"""The PDFs of a quote that is not saved: the risk in the calculator, or a quote in progress."""

import uuid
from collections.abc import Sequence

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import urlencode
from django.views.decorators.csrf import csrf_exempt

from calculator.engine import PlanError
from calculator.models import OpenQuote
from calculator.quotes import schedule
from calculator.quotes.forms import ClientForm
from calculator.quotes.pdf.options import Option
from calculator.quotes.pdf.particulars import Particulars
from calculator.quotes.pdf.quote_html import InvalidRisk, quote_paper, worksheet_paper
from calculator.quotes.pdf.sending import send_pdf
from calculator.quotes.views.shared import broker_page
from calculator.quotes.views.unsaved import UnsavedQuote, from_calculator, in_progress
from manual.brokerages.models import brokerage_of
from manual.printing.paper import refusal


@csrf_exempt
@broker_page
def of_risk(request: HttpRequest, manual: str, plan: str, document: str) -> HttpResponse:
    """It changes nothing, so a POST needs no CSRF token: it only keeps the answers out of the address."""
    try:
        quote = from_calculator(request, manual, plan)
    except PlanError as error:
        return refusal(request, InvalidRisk(f"This draft's calculator needs mending.\n{error}"))
    return _send(request, quote, document)


@broker_page
def of_open_quote(request: HttpRequest, key: uuid.UUID, document: str) -> HttpResponse:
    """Its options come in the address, since a long PDF is waited for there."""
    open_quote = OpenQuote.find(request, key)
    quote = in_progress(request, open_quote)
    options = quote.options_form(request.GET)
    if not options.is_valid():
        return redirect("client-of-open-quote", key)
    return _send(request, quote, document, open_quote.client, open_quote.reference, options.options)


@broker_page
def client_of_risk(request: HttpRequest, manual: str, plan: str) -> HttpResponse:
    return _client_page(request, from_calculator(request, manual, plan))


@broker_page
def client_of_open_quote(request: HttpRequest, key: uuid.UUID) -> HttpResponse:
    return _client_page(request, in_progress(request, OpenQuote.find(request, key)))


def _client_page(request: HttpRequest, quote: UnsavedQuote) -> HttpResponse:
    """Asks whom the PDF is for, and which options to print side by side."""
    sent = request.POST if "client" in request.POST else None
    form, options = ClientForm(sent, initial=quote.client_details), quote.options_form(sent)
    if quote.policy.whole.result.status == "invalid":
        return _send(request, quote, "quote")
    if not (form.is_valid() and options.is_valid()):
        return render(request, "quotes/client.html", quote.context | {"form": form, "options": options})
    document = "worksheet" if "worksheet" in request.POST else "quote"
    if quote.open_quote is None:
        return _send(request, quote, document, **form.cleaned_data, options=options.options)
    schedule.name_client(quote.open_quote, **form.cleaned_data)
    return redirect(f"{quote.back.url}{document}.pdf?{urlencode(options.chosen)}")


def _send(
    request: HttpRequest,
    quote: UnsavedQuote,
    document: str,
    client: str = "",
    reference: str = "",
    options: Sequence[Option] = (),
) -> HttpResponse:
    particulars = Particulars(client, reference, brokerage_of(request.user))
    try:
        if document == "worksheet":
            paper = worksheet_paper(quote.policy, quote.vehicles, particulars)
        else:
            paper = quote_paper(quote.policy, quote.vehicles, particulars, options)
    except InvalidRisk as error:
        context = quote.context | {"faults": str(error).splitlines()}
        return render(request, "quotes/no_pdf.html", context, status=error.status)
    name = f"{document}-{quote.quoter.visible.manual.slug}-{quote.quoter.slug}"
    return send_pdf(request, paper, name, len(quote.vehicles))
