"""The user admin, with the staff groups as tick boxes on the page that adds someone."""

from typing import Any

from django import forms
from django.apps import apps
from django.contrib import admin
from django.contrib.auth.admin import UserAdmin
from django.contrib.auth.models import User
from django.http import HttpRequest

from manual.access.admin import EditorLimitInline
from manual.brokerages.admin import MembershipInline

admin.site.unregister(User)


@admin.register(User)
class StaffUserAdmin(UserAdmin):
    add_fieldsets = [(None, {"fields": ["username", "password1", "password2", "groups"]})]
    fieldsets = [
        (None, {"fields": ["username", "password", "groups", "is_active"]}),
        ("Personal details", {"fields": ["first_name", "last_name", "email"]}),
        ("Other rights", {"fields": ["is_staff", "is_superuser", "user_permissions"], "classes": ["collapse"]}),
    ]
    filter_horizontal = ["user_permissions"]
    list_display = ["username", "first_name", "last_name", "member_of", "membership__brokerage", "is_active"]
    list_filter = ["groups", "membership__brokerage", "is_active"]
    inlines = [MembershipInline, EditorLimitInline]
    show_facets = admin.ShowFacets.NEVER

    def get_queryset(self, request: HttpRequest) -> Any:
        return super().get_queryset(request).select_related("membership__brokerage").prefetch_related("groups")

    def member_of(self, user: User) -> str:
        names = [group.name for group in user.groups.all()]
        if user.is_superuser:
            names.insert(0, "Administrator")
        return ", ".join(names)

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.name != "groups":
            return super().formfield_for_dbfield(db_field, request, **kwargs)
        words = "Editors work on drafts. Publishers also publish and withdraw them. A broker needs neither."
        return db_field.formfield(widget=forms.CheckboxSelectMultiple, help_text=words)

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        """Deleting an account would take its name off every change that it made."""
        deleted, counts, rights, protected = super().get_deleted_objects(objs, request)
        histories = [model._default_manager for model in apps.get_models() if hasattr(model, "history_user")]
        protected += [
            f"The history of what {user} changed. To shut them out and keep it, untick “Active” on the account."
            for user in objs
            if any(history.filter(history_user=user).exists() for history in histories)
        ]
        return deleted, counts, rights, protected

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        """A staff group is of no use to someone who cannot open the admin."""
        super().save_related(request, form, formsets, change)
        user = form.instance
        if "groups" in form.changed_data and user.groups.filter(permissions__codename="view_edition").exists():
            user.is_staff = True
            user.save(update_fields=["is_staff"])
