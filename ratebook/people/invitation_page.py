"""The page that an invitation's link opens."""

from typing import Any

from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.forms import BaseUserCreationForm
from django.contrib.auth.models import User
from django.db import IntegrityError, transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters

from ratebook.people.invitations import accept, accounts_at, open_invitation
from ratebook.people.models import INVITATION_DAYS, Invitation
from ratebook.serving.errors import error_page

TAKEN = "This address already has an account. Sign in to it to accept."
USED = (
    f"An invitation works once, and for {INVITATION_DAYS} days.\n"
    "If you have accepted it already, sign in. If not, ask whoever invited you for a new one."
)


class NewAccountForm(BaseUserCreationForm):
    class Meta:
        model = User
        fields = ["first_name", "last_name"]

    def clean(self) -> Any:
        if accounts_at(self.instance.email).exists():
            self.add_error(None, TAKEN)
        return super().clean()


@never_cache
@sensitive_post_parameters()
def invitation_page(request: HttpRequest, secret: str) -> HttpResponse:
    invitation = open_invitation(secret)
    if invitation is None:
        return _used(request)
    if isinstance(request.user, User):
        return _for_account(request, invitation, request.user)
    newcomer = User(username=invitation.email, email=invitation.email)
    form = NewAccountForm(request.POST if request.method == "POST" else None, instance=newcomer)
    if not form.is_valid():
        return render(request, "people/invitation.html", {"invitation": invitation, "form": form})
    if not _accepted(invitation, form.save(commit=False)):
        return _used(request)
    login(request, newcomer)
    messages.success(request, f"Welcome. From now on, sign in as {newcomer.username}.")
    return redirect("home")


def _for_account(request: HttpRequest, invitation: Invitation, user: User) -> HttpResponse:
    is_theirs = accounts_at(invitation.email).filter(pk=user.pk).exists()
    if request.method != "POST" or not is_theirs:
        return render(request, "people/invitation.html", {"invitation": invitation, "is_theirs": is_theirs})
    if not _accepted(invitation, user):
        return _used(request)
    messages.success(request, "You have accepted the invitation.")
    return redirect("home")


def _accepted(invitation: Invitation, user: User) -> bool:
    try:
        with transaction.atomic():
            return accept(invitation, user)
    except IntegrityError:  # another invitation to the same address was accepted in the same moment
        return False


def _used(request: HttpRequest) -> HttpResponse:
    return error_page(request, 404, "This invitation no longer works", USED)
