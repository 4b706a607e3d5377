from django.urls import path

from calculator.views import calculator, fleets, open_quotes, quote_pdf, saved_quotes, saving
from calculator.views.examples import examples_page
from calculator.views.impact import impact_page
from cells.sheets import CONTENT_TYPES
from manual.admin.editions_pages import edition_route

PLAN = "manuals/<slug:manual>/calculators/<slug:plan>/"

urlpatterns = [
    path(PLAN, calculator.calculator, name="calculator"),
    path(PLAN + "options/", calculator.options, name="options"),
    path(PLAN + "suggest/<str:name>/", calculator.suggest, name="suggest"),
    path(PLAN + "quote.pdf", quote_pdf.download, name="quote-pdf"),
    path(PLAN + "save/", saving.save_risk, name="save-risk"),
    path(PLAN + "add/", open_quotes.add_vehicle, name="add-vehicle"),
    path(PLAN + "fleet/", fleets.upload, name="fleet"),
    *(path(PLAN + f"template.{kind}", fleets.template, {"kind": kind}) for kind in CONTENT_TYPES),
    path("quotes/", saved_quotes.quotes, name="quotes"),
    path("quotes/<uuid:key>/", saved_quotes.saved_quote, name="saved-quote"),
    path("quotes/<uuid:key>/quote.pdf", saved_quotes.pdf),
    path("quotes/<uuid:key>/reprice/", saved_quotes.reprice),
    path("quotes/<uuid:key>/copy/", saved_quotes.copy),
    path("quotes/<uuid:key>/delete/", saved_quotes.delete),
    path("quotes/open/<uuid:key>/", open_quotes.open_quote, name="open-quote"),
    path("quotes/open/<uuid:key>/quote.pdf", open_quotes.pdf),
    path("quotes/open/<uuid:key>/save/", saving.save_open_quote),
    path("fleets/<uuid:key>/", fleets.fleet_run, name="fleet-run"),
    *(path(f"fleets/<uuid:key>/results.{kind}", fleets.download, {"kind": kind}) for kind in CONTENT_TYPES),
    edition_route("admin/manual/edition/<int:pk>/examples/", examples_page, "edition-examples"),
    edition_route("admin/manual/edition/<int:pk>/impact/", impact_page, "edition-impact"),
]
