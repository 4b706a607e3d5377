"""Changing a password, and resetting a forgotten one by email."""

from typing import Any

from allauth.account import views as account_views
from allauth.account.adapter import DefaultAccountAdapter
from allauth.account.forms import ResetPasswordForm
from django.conf import settings
from django.contrib.auth.models import User
from django.contrib.auth.views import PasswordChangeView
from django.contrib.messages.views import SuccessMessageMixin
from django.http import HttpRequest, HttpResponse
from django.urls import reverse, reverse_lazy

from ratebook.access.throttle import client_address
from ratebook.people import mail
from ratebook.serving.errors import error_page

NO_MAIL = "This site sends no email, so ask its administrator to set a new password for you."


class PasswordChange(SuccessMessageMixin, PasswordChangeView):
    """Brokers have no admin, so the site has a page of its own for this."""

    template_name = "registration/password.html"
    success_url = reverse_lazy("home")
    success_message = "Your password is changed."


class ForgottenPasswordForm(ResetPasswordForm):
    def clean_email(self) -> str:
        """An account that came from the provider has no password, and must not gain a way in that outlasts it."""
        address: str = super().clean_email()
        accounts = User.objects.filter(email__iexact=address, is_active=True)
        self.users = [user for user in accounts if user.has_usable_password()]
        return address


class ForgottenPassword(account_views.PasswordResetView):
    """An address with no account gets a message too, so neither the answer nor its speed tells them apart."""

    template_name = "people/forgotten_password.html"
    form_class = ForgottenPasswordForm

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if not settings.RATEBOOK_SENDS_MAIL:
            return error_page(request, 200, "Forgot your password?", NO_MAIL)
        try:
            return super().dispatch(request, *args, **kwargs)
        except mail.MailFailed:
            cause = "The mail server did not take the message. Try again later, or ask the site's administrator."
            return error_page(request, 503, "No email was sent", cause)


class NewPassword(account_views.PasswordResetFromKeyView):
    template_name = "people/new_password.html"
    success_url = reverse_lazy("login")


class AccountAdapter(DefaultAccountAdapter):
    """Fits django-allauth to this site's mail, addresses and proxies."""

    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def is_ajax(self, request: HttpRequest) -> bool:
        return False

    def get_client_ip(self, request: HttpRequest) -> str:
        return client_address(request) or "unknown"

    def get_reset_password_from_key_url(self, key: str) -> str:
        account, _, token = key.partition("-")
        return mail.full_address(self.request, reverse("account_reset_password_from_key", args=[account, token]))

    def send_mail(self, template_prefix: str, email: str, context: dict[str, Any]) -> None:
        hours = settings.PASSWORD_RESET_TIMEOUT // 3600
        mail.send(template_prefix.rpartition("/")[2], email, context | {"hours": hours})
