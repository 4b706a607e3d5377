"""A brokerage's own page, on which its managers invite and remove people and edit its details."""

from typing import Any

import django_tables2 as tables
from allauth.account.models import EmailAddress
from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from manual.brokerages.logos import LogoForm
from manual.brokerages.models import Brokerage, Membership, membership_of
from manual.editions import NotFound
from ratebook.access.usage_limits import Allowance
from ratebook.people.invitations import invite
from ratebook.people.models import Invitation

INVITATIONS = Allowance("invitations", most=60, minutes=60)


class InvitationForm(forms.ModelForm):
    class Meta:
        model = Invitation
        fields = ["email", "is_manager"]


class DetailsForm(LogoForm):
    class Meta:
        model = Brokerage
        fields = ["address", "phone", "email", "website"]


class PeopleTable(tables.Table):
    name = tables.Column(
        "Name", accessor="user__get_full_name", order_by=["user__last_name", "user__first_name"], default=""
    )
    username = tables.Column("Signs in as", accessor="user__username")
    is_manager = tables.Column("Role")
    remove = tables.TemplateColumn(template_name="people/_remove.html", verbose_name="Remove", orderable=False)

    class Meta:
        attrs = {"class": "grid lookup"}
        template_name = "tables/sorted.html"

    def render_is_manager(self, value: bool) -> str:
        return "Manager" if value else "Broker"


def _place(request: HttpRequest, *, to_manage: bool = True) -> Membership:
    place = membership_of(request.user)
    if place is None:
        raise NotFound("Your account does not belong to a brokerage. An administrator can add it to one.")
    if to_manage and not place.is_manager:
        raise PermissionDenied("Only a manager of your brokerage may do this.")
    return place


def _page(request: HttpRequest, place: Membership, status: int = 200, **context: Any) -> HttpResponse:
    brokerage = place.brokerage
    members = brokerage.memberships.filter(user__is_active=True).select_related("user").order_by("user__username")
    people = PeopleTable(members, exclude=[] if place.is_manager else ["remove"])
    tables.RequestConfig(request, paginate={"per_page": 50}).configure(people)
    waiting = brokerage.invitations.filter(expires_at__gt=timezone.now())
    shown = {"place": place, "brokerage": brokerage, "people": people, "waiting": waiting}
    return render(request, "people/brokerage.html", shown | context, status=status)


@login_required
@never_cache
def brokerage_page(request: HttpRequest) -> HttpResponse:
    """A POST invites someone. It answers with the page, since a redirect would put the link in a cookie."""
    if request.method != "POST":
        return _page(request, _place(request, to_manage=False), form=InvitationForm())
    place = _place(request)
    form = InvitationForm(request.POST, instance=Invitation(brokerage=place.brokerage))
    if not form.is_valid():
        return _page(request, place, form=form)
    if not INVITATIONS.spend(request):
        form.add_error(None, f"You may send {INVITATIONS.in_words}. Try again later.")
        return _page(request, place, status=429, form=form)
    return _page(request, place, form=InvitationForm(), invited=invite(request, form.instance))


@login_required
def details_page(request: HttpRequest) -> HttpResponse:
    brokerage = _place(request).brokerage
    sent = [request.POST, request.FILES] if request.method == "POST" else []
    form = DetailsForm(*sent, instance=brokerage)
    if not form.is_valid():
        return render(request, "people/details.html", {"brokerage": brokerage, "form": form})
    form.save()
    messages.success(request, "The details are saved. New quotes carry them.")
    return redirect("brokerage")


@login_required
@require_POST
def withdraw_invitation(request: HttpRequest, pk: int) -> HttpResponse:
    if _place(request).brokerage.invitations.filter(pk=pk).delete()[0]:
        messages.success(request, "The invitation is withdrawn, and its link no longer works.")
    return redirect("brokerage")


@login_required
def removal_page(request: HttpRequest, pk: int) -> HttpResponse:
    place = _place(request)
    leaver = get_object_or_404(place.brokerage.memberships.exclude(pk=place.pk), pk=pk)
    if request.method != "POST":
        return render(request, "people/remove.html", {"leaver": leaver})
    messages.success(request, f"{leaver.user} is removed. Their quotes stay with {place.brokerage}.")
    remove(leaver)
    return redirect("brokerage")


@transaction.atomic
def remove(leaver: Membership) -> None:
    """Closes a broker's account, and frees its address for their next brokerage's invitation."""
    user = leaver.user
    leaver.delete()
    if user.is_staff:
        return  # the insurer's own staff are not a brokerage's to shut out
    if user.username.lower() == user.email.lower():
        user.username = f"{user.username[:130]}.left-{user.pk}"
    user.is_active, user.email = False, ""
    user.save()
    EmailAddress.objects.filter(user=user).delete()
