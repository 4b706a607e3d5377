"""The admin for brokerages."""

from typing import Any

from django.contrib import admin
from django.db.models import Count
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html

from manual.brokerages.logos import LogoForm
from manual.brokerages.models import Brokerage, Membership


@admin.register(Brokerage)
class BrokerageAdmin(admin.ModelAdmin):
    form = LogoForm
    fields = ["name", "address", "phone", "email", "website", "shown", "new_logo", "remove_logo", "provider_group"]
    readonly_fields = ["shown"]
    list_display = ["name", "address", "people"]
    search_fields = ["name"]

    def get_queryset(self, request: HttpRequest) -> Any:
        return super().get_queryset(request).annotate(people_count=Count("memberships")).order_by("name")

    @admin.display(description="Logo now")
    def shown(self, brokerage: Brokerage) -> str:
        if not brokerage.logo:
            return "None"
        return format_html('<img src="{}" alt="Its logo" height="48">', brokerage.logo_uri)

    @admin.display(ordering="people_count")
    def people(self, brokerage: Any) -> str:
        accounts = f"{reverse('admin:auth_user_changelist')}?membership__brokerage__id__exact={brokerage.pk}"
        return format_html('<a href="{}">{}</a>', accounts, brokerage.people_count)


class MembershipInline(admin.StackedInline):
    model = Membership
    verbose_name = verbose_name_plural = "brokerage"
