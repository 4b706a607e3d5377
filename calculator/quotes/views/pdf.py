from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from calculator.engine import PlanError
from calculator.form.fields import risk_in
from calculator.quotes.pdf import InvalidRisk, quote_pdf
from calculator.quotes.quoter import Quoter
from manual.printing.paper import pdf_response, refusal
from manual.printing.renderer import CannotPrint
from manual.reading import Reading, reading_of


def download(request: HttpRequest, manual: str, plan: str) -> HttpResponse:
    reading = reading_of(request, manual)
    try:
        quote = Quoter(reading.visible, plan, request.GET.get("edition")).quote(risk_in(request.GET))
    except PlanError as error:
        return refusal(request, InvalidRisk(f"This draft's calculator needs mending.\n{error}"))
    try:
        pdf = quote_pdf(quote)
    except InvalidRisk as error:
        context = {
            "reading": Reading(reading.visible, quote.edition, reading.named),
            "faults": str(error).splitlines(),
            "calculator": f"{request.path.removesuffix('quote.pdf')}?{request.GET.urlencode()}",
        }
        return render(request, "calculator/no_pdf.html", context, status=error.status)
    except CannotPrint as error:
        return refusal(request, error)
    return pdf_response(pdf, f"quote-{manual}-{plan}", to_save=True)
