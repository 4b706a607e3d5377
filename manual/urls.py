from django.urls import path

from manual.views import reading

urlpatterns = [
    path("", reading.home, name="home"),
    path("manuals/<slug:manual>/", reading.contents, name="contents"),
    path("manuals/<slug:manual>/sections/<slug:slug>/", reading.section, name="section"),
    path("manuals/<slug:manual>/errata/", reading.errata, name="errata"),
]
