from django.apps import AppConfig


class RatebookConfig(AppConfig):
    name = "ratebook"
    verbose_name = "Access"
