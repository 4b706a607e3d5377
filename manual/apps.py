"""The manual app's start-up: the staff groups are made after each migration."""

from django.apps import AppConfig
from django.db.models.signals import post_migrate


class ManualConfig(AppConfig):
    name = "manual"

    def ready(self) -> None:
        from manual.staff_groups import create_groups

        post_migrate.connect(create_groups, sender=self)
