"""Registers the missed searches with Django."""

from django.apps import AppConfig


class MissedSearchesConfig(AppConfig):
    name = "manual.missed_searches"
    verbose_name = "Search"
