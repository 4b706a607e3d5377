"""Keeps the queue's own records out of the admin, where they would mean nothing to staff."""

import django_tasks_db.admin  # noqa: F401 (it must register them before they can be taken out)
from django.contrib import admin
from django_tasks_db.models import DBTaskResult

admin.site.unregister(DBTaskResult)
