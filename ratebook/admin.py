"""API tokens and failed sign-ins in the admin."""

from typing import Any

from django.contrib import admin
from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.template.response import TemplateResponse
from django.utils import timezone

from ratebook.models import ApiToken, FailedSignIn


@admin.register(ApiToken)
class ApiTokenAdmin(admin.ModelAdmin):
    list_display = ["name", "user", "start", "standing", "created_at", "last_used_at"]
    list_select_related = ["user"]
    actions = ["revoke"]

    @admin.display(description="status")
    def standing(self, token: ApiToken) -> str:
        if token.revoked_at:
            return "Revoked"
        return "Works" if token.user.is_active else "Account inactive"

    @admin.action(description="Revoke the selected tokens", permissions=["change"])
    def revoke(self, request: HttpRequest, tokens: QuerySet[ApiToken]) -> None:
        for token in tokens.filter(revoked_at=None):
            ApiToken.objects.filter(pk=token.pk).update(revoked_at=timezone.now())
            self.log_change(request, token, "Revoked.")
            self.message_user(request, f"Revoked “{token}”.")

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return ["user", "start", "standing", "created_at", "last_used_at", "revoked_at"] if obj else []

    def formfield_for_foreignkey(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        accounts = User.objects.filter(is_active=True).order_by("username")
        if not getattr(request.user, "is_superuser", False):  # or a token would be a way to borrow others' rights
            accounts = accounts.filter(username=request.user.get_username())
        return super().formfield_for_foreignkey(db_field, request, queryset=accounts, **kwargs)

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        if not change:
            obj.secret = obj.issue()
        elif "_revoke" in request.POST:
            self.revoke(request, ApiToken.objects.filter(pk=obj.pk))
        else:
            obj.save(update_fields=["name"])

    def response_add(self, request: HttpRequest, obj: Any, post_url_continue: str | None = None) -> HttpResponse:
        """No redirect and no message, since either would put the secret in a cookie or a session."""
        context = self.admin_site.each_context(request) | {"title": f"Token for {obj}", "token": obj}
        return TemplateResponse(request, "admin/ratebook/apitoken/issued.html", context)


@admin.register(FailedSignIn)
class FailedSignInAdmin(admin.ModelAdmin):
    list_display = ["username", "ip_address", "failures_since_start", "attempt_time"]
    list_display_links = None
    fields = ["username", "ip_address"]
    ordering = ["-attempt_time", "pk"]
    actions = ["unlock"]

    @admin.action(description="Unlock the selected sign-ins", permissions=["delete"])
    def unlock(self, request: HttpRequest, attempts: QuerySet[FailedSignIn]) -> None:
        for username, address in set(attempts.values_list("username", "ip_address")):
            FailedSignIn.objects.filter(username=username, ip_address=address).delete()  # one row for each browser
            self.message_user(request, f"“{username}” can sign in again from {address}.")

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False
