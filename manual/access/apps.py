"""Access is kept apart from a manual's details, so that reverting or loading those never opens the manual."""

from django.apps import AppConfig


class AccessConfig(AppConfig):
    name = "manual.access"
    verbose_name = "Access to manuals"
