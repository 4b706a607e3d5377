"""The ready-made staff groups."""

from typing import Any

from django.apps import apps
from django.contrib.auth.management import create_permissions
from django.contrib.auth.models import Group, Permission

EDITORS, PUBLISHERS = "Editors", "Publishers"
EDITED_APPS = ("manual", "calculator")


def create_groups(using: str = "default", **signal: Any) -> None:
    """A group that exists is left as its administrator set it."""
    edited = []
    for label in EDITED_APPS:
        create_permissions(apps.get_app_config(label), verbosity=0, using=using)
        models = apps.get_app_config(label).get_models()
        edited += [
            model._meta.model_name for model in models if hasattr(model, "version") and hasattr(model, "history")
        ]
    rights = Permission.objects.using(using).filter(
        content_type__app_label__in=EDITED_APPS, content_type__model__in=edited
    )
    for name, granted in ((EDITORS, rights.exclude(codename="publish_edition")), (PUBLISHERS, rights)):
        group, created = Group.objects.using(using).get_or_create(name=name)
        if created:
            group.permissions.set(granted)
