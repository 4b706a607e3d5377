"""The routes that read, search and print a manual."""

from django.urls import path

from manual import views
from manual.changes import views as changes
from manual.lookups import views as tables
from manual.printing import views as printing
from manual.reading import LOOKUPS
from manual.search import views as search
from manual.sources import views as sources

urlpatterns = [
    path("", views.home, name="home"),
    path("manuals/<slug:manual>/", views.contents, name="contents"),
    path("manuals/<slug:manual>/sections/<slug:slug>/", views.section, name="section"),
    path("manuals/<slug:manual>/errata/", views.errata, name="errata"),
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
    path("manuals/<slug:manual>/source/<slug:digest>/<int:number>/", sources.page, name="source-page"),
    path("manuals/<slug:manual>/source/<slug:digest>/<int:number>.png", sources.picture),
    path("search/", search.search, name="search"),
    path("manuals/<slug:manual>/changes/", changes.changes, name="changes"),
    path("manuals/<slug:manual>/changes/bulletin.pdf", changes.bulletin, name="bulletin"),
]
