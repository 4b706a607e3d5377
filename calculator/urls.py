"""The routes of calculators, quotes and fleets."""

from django.urls import path

from calculator.fleets import views as fleet_views
from calculator.form import views as form_views
from calculator.impact.views import impact_page
from calculator.plans.views import examples_page
from calculator.quotes.follow_ups import views as follow_up_views
from calculator.quotes.views import open_quotes, pdf, save_form, saved_quotes
from cells.sheets import CONTENT_TYPES
from manual.admin.editions.pages import edition_route

PLAN = "manuals/<slug:manual>/calculators/<slug:plan>/"

urlpatterns = [
    path(PLAN, form_views.calculator, name="calculator"),
    path(PLAN + "options/", form_views.options, name="options"),
    path(PLAN + "suggest/<str:name>/", form_views.suggest, name="suggest"),
    path(PLAN + "quote.pdf", pdf.of_risk, {"document": "quote"}, name="quote-pdf"),
    path(PLAN + "worksheet.pdf", pdf.of_risk, {"document": "worksheet"}),
    path(PLAN + "client/", pdf.client_of_risk),
    path(PLAN + "save/", save_form.save_risk, name="save-risk"),
    path(PLAN + "add/", open_quotes.add_vehicle, name="add-vehicle"),
    path(PLAN + "fleet/", fleet_views.upload, name="fleet"),
    *(path(PLAN + f"template.{kind}", fleet_views.template, {"kind": kind}) for kind in CONTENT_TYPES),
    path("quotes/", saved_quotes.quotes, name="quotes"),
    path("quotes/<uuid:key>/", saved_quotes.saved_quote, name="saved-quote"),
    path("quotes/<uuid:key>/quote.pdf", saved_quotes.pdf),
    path("quotes/<uuid:key>/worksheet.pdf", saved_quotes.worksheet),
    path("quotes/<uuid:key>/share/", saved_quotes.share),
    path("quotes/<uuid:key>/reprice/", saved_quotes.reprice),
    path("quotes/<uuid:key>/copy/", saved_quotes.copy),
    path("quotes/<uuid:key>/delete/", saved_quotes.delete),
    path("quotes/<uuid:key>/change/", follow_up_views.start_change, name="start-change"),
    path("quotes/<uuid:key>/change/undo/", follow_up_views.undo_change, name="undo-change"),
    path("quotes/open/<uuid:key>/change/", follow_up_views.price_change),
    path("quotes/open/<uuid:key>/", open_quotes.open_quote, name="open-quote"),
    path("quotes/open/<uuid:key>/quote.pdf", pdf.of_open_quote, {"document": "quote"}),
    path("quotes/open/<uuid:key>/worksheet.pdf", pdf.of_open_quote, {"document": "worksheet"}),
    path("quotes/open/<uuid:key>/client/", pdf.client_of_open_quote, name="client-of-open-quote"),
    path("quotes/open/<uuid:key>/save/", save_form.save_open_quote),
    path("fleets/<uuid:key>/", fleet_views.fleet_run, name="fleet-run"),
    path("fleets/<uuid:key>/review/", fleet_views.review, name="fleet-review"),
    *(path(f"fleets/<uuid:key>/results.{kind}", fleet_views.download, {"kind": kind}) for kind in CONTENT_TYPES),
    edition_route("admin/manual/edition/<int:pk>/examples/", examples_page, "edition-examples"),
    edition_route("admin/manual/edition/<int:pk>/impact/", impact_page, "edition-impact"),
]
