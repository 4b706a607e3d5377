from django.urls import path

from manual.reading import LOOKUPS
from manual.views import changes, printing, reading, search, tables

urlpatterns = [
    path("", reading.home, name="home"),
    path("manuals/<slug:manual>/", reading.contents, name="contents"),
    path("manuals/<slug:manual>/sections/<slug:slug>/", reading.section, name="section"),
    path("manuals/<slug:manual>/errata/", reading.errata, name="errata"),
    path("manuals/<slug:manual>/tables/<slug:slug>/", tables.table, name="table"),
    *(path(f"manuals/<slug:manual>/{at}/", tables.lookup, {"role": role}, at) for role, (at, _) in LOOKUPS.items()),
    path("manuals/<slug:manual>/print/", printing.choose, name="print"),
    path("manuals/<slug:manual>/manual.pdf", printing.whole_manual, name="manual-pdf"),
    path("manuals/<slug:manual>/rate-pages.pdf", printing.rates, name="rate-pages-pdf"),
    path("manuals/<slug:manual>/sections/<slug:slug>/print.pdf", printing.section, name="section-pdf"),
    path("manuals/<slug:manual>/tables/<slug:slug>/print.pdf", printing.table, name="table-pdf"),
    *(
        path(f"manuals/<slug:manual>/{at}/print.pdf", printing.lookup, {"role": role}, f"{at}-pdf")
        for role, (at, _) in LOOKUPS.items()
    ),
    path("search/", search.search, name="search"),
    path("manuals/<slug:manual>/changes/", changes.changes, name="changes"),
    path("manuals/<slug:manual>/changes/bulletin.pdf", changes.bulletin, name="bulletin"),
]
