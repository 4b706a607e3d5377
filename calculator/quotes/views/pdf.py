"""The PDF of the risk in the calculator."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.csrf import csrf_exempt

from calculator.engine import PlanError
from calculator.form.addresses import addresses_of, query_of
from calculator.form.fields import risk_in
from calculator.quotes.pdf import InvalidRisk, quote_pdf
from calculator.quotes.quoter import Quoter
from manual.printing.paper import pdf_response, refusal
from manual.printing.renderer import CannotPrint
from manual.reading import Reading, reading_of


@csrf_exempt
def download(request: HttpRequest, manual: str, plan: str) -> HttpResponse:
    reading, query = reading_of(request, manual), query_of(request)
    try:
        quote = Quoter(reading.visible, plan, request.GET.get("edition")).quote(risk_in(query))
    except PlanError as error:
        return refusal(request, InvalidRisk(f"This draft's calculator needs mending.\n{error}"))
    try:
        pdf = quote_pdf(quote)
    except InvalidRisk as error:
        context = {
            "reading": Reading(reading.visible, quote.edition, reading.named),
            "faults": str(error).splitlines(),
            "calculator": addresses_of(quote.plan, query).to(reverse("calculator", args=[manual, plan])),
        }
        return render(request, "calculator/no_pdf.html", context, status=error.status)
    except CannotPrint as error:
        return refusal(request, error)
    return pdf_response(pdf, f"quote-{manual}-{plan}", to_save=True)
