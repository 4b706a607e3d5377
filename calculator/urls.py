from django.urls import path

from calculator.views import calculator, quote_pdf
from calculator.views.examples import examples_page
from calculator.views.impact import impact_page
from manual.admin.editions_pages import edition_route

PLAN = "manuals/<slug:manual>/calculators/<slug:plan>/"

urlpatterns = [
    path(PLAN, calculator.calculator, name="calculator"),
    path(PLAN + "options/", calculator.options, name="options"),
    path(PLAN + "suggest/<str:name>/", calculator.suggest, name="suggest"),
    path(PLAN + "quote.pdf", quote_pdf.download, name="quote-pdf"),
    edition_route("admin/manual/edition/<int:pk>/examples/", examples_page, "edition-examples"),
    edition_route("admin/manual/edition/<int:pk>/impact/", impact_page, "edition-impact"),
]
