"""The admin for invitations."""

from typing import Any

from allauth.account.models import EmailAddress
from allauth.socialaccount.models import SocialAccount, SocialApp, SocialToken
from django import forms
from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.template.response import TemplateResponse

from ratebook.people.invitations import invite
from ratebook.people.models import Invitation

# The provider is set by the environment, so allauth's own pages would only mislead.
admin.site.unregister([EmailAddress, SocialAccount, SocialApp, SocialToken])
admin.site.login_template = "registration/login.html"


@admin.register(Invitation)
class InvitationAdmin(admin.ModelAdmin):
    fields = ["email", "brokerage", "is_manager", "groups"]
    list_display = ["email", "brokerage", "invited_by", "expires_at"]
    list_select_related = ["brokerage", "invited_by"]

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False  # its link is already with someone

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.name == "groups":
            return db_field.formfield(widget=forms.CheckboxSelectMultiple)
        return super().formfield_for_dbfield(db_field, request, **kwargs)

    def add_view(self, request: HttpRequest, form_url: str = "", extra_context: Any = None) -> HttpResponse:
        buttons = {"title": "Invite someone", "show_save_and_continue": False, "show_save_and_add_another": False}
        return super().add_view(request, form_url, buttons)

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        obj.invited_by = request.user
        obj.save()

    def changeform_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        """Sends the mail once the form's transaction is over, so that a slow mail server holds up nobody else."""
        response: Any = super().changeform_view(request, *args, **kwargs)
        if response.status_code == 200 and "added" in response.context_data:
            response.context_data["invited"] = invite(request, response.context_data["added"])
        return response

    def response_add(self, request: HttpRequest, obj: Any, post_url_continue: str | None = None) -> HttpResponse:
        """No redirect and no message, since either would put the link in a cookie or a session."""
        context = self.admin_site.each_context(request) | {"title": f"Invitation to {obj}", "added": obj}
        return TemplateResponse(request, "admin/people/invited.html", context)
