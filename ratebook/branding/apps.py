"""Registers the brand with Django."""

from django.apps import AppConfig


class BrandingConfig(AppConfig):
    name = "ratebook.branding"
