"""Long jobs are an app of their own, since their tables are a cache that no backup holds."""

from django.apps import AppConfig


class JobsConfig(AppConfig):
    name = "manual.jobs"
    label = "ratebook_jobs"
