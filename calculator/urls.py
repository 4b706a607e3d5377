from django.urls import path

from calculator.views import calculator, quote_pdf

PLAN = "manuals/<slug:manual>/calculators/<slug:plan>/"

urlpatterns = [
    path(PLAN, calculator.calculator, name="calculator"),
    path(PLAN + "options/", calculator.options, name="options"),
    path(PLAN + "quote.pdf", quote_pdf.download, name="quote-pdf"),
]
