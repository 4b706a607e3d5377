"""Registers the source documents with Django."""

from django.apps import AppConfig


class SourcesConfig(AppConfig):
    name = "manual.sources"
