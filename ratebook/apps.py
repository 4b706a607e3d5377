"""The app that holds API tokens and failed sign-ins, which the admin lists under Access."""

from django.apps import AppConfig


class RatebookConfig(AppConfig):
    name = "ratebook"
    verbose_name = "Access"
