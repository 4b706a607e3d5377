"""The page on which anyone changes their own password."""

from django.contrib.auth.views import PasswordChangeView
from django.contrib.messages.views import SuccessMessageMixin
from django.urls import reverse_lazy


class PasswordChange(SuccessMessageMixin, PasswordChangeView):
    """Brokers have no admin, so the site has a page of its own for this."""

    template_name = "registration/password.html"
    success_url = reverse_lazy("home")
    success_message = "Your password is changed."
