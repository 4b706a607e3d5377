"""Invites someone, and gives them their account or their place when they accept."""

import secrets
from dataclasses import dataclass

from allauth.account.models import EmailAddress
from django.conf import settings
from django.contrib.auth.models import User
from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils import timezone

from manual.brokerages.models import Membership, membership_of
from ratebook.models import digest_of
from ratebook.people import mail
from ratebook.people.models import INVITATION_DAYS, Invitation


@dataclass(frozen=True)
class Invited:
    """What to tell the inviter. It is the same whether or not the address has an account."""

    invitation: Invitation
    link: str = ""  # when the inviter must pass it on
    mail_failed: bool = False


def invite(request: HttpRequest, invitation: Invitation) -> Invited:
    """Saves a new invitation, in place of any earlier one to the same address and brokerage."""
    secret = secrets.token_urlsafe(32)
    invitation.email = invitation.email.lower()
    earlier = Q(email=invitation.email, brokerage=invitation.brokerage)
    Invitation.objects.filter(earlier | Q(expires_at__lt=timezone.now())).exclude(pk=invitation.pk).delete()
    invitation.invited_by_id, invitation.digest = request.user.pk, digest_of(secret)  # type: ignore[assignment]
    invitation.save()
    link = mail.full_address(request, reverse("invitation", args=[secret]))
    if not settings.RATEBOOK_SENDS_MAIL:
        return Invited(invitation, link)
    try:
        mail.send("invitation", invitation.email, {"invitation": invitation, "link": link, "days": INVITATION_DAYS})
    except mail.MailFailed:
        return Invited(invitation, link, mail_failed=True)
    invitation.mailed = True
    invitation.save(update_fields=["mailed"])
    return Invited(invitation)


def open_invitation(secret: str) -> Invitation | None:
    """None once it is used or has expired, or its inviter has lost the right to invite."""
    invitation = Invitation.objects.filter(digest=digest_of(secret), expires_at__gt=timezone.now()).first()
    if invitation is None or not invitation.invited_by.is_active:
        return None
    place = membership_of(invitation.invited_by)
    manages_it = place is not None and place.is_manager and place.brokerage_id == invitation.brokerage_id
    return invitation if manages_it or invitation.invited_by.has_perm("people.add_invitation") else None


def accounts_at(address: str) -> QuerySet[User]:
    return User.objects.filter(Q(email__iexact=address) | Q(username__iexact=address))


def accept(invitation: Invitation, user: User) -> bool:
    """Call it in a transaction. False if another request has just used the invitation."""
    groups = list(invitation.groups.all())
    if not Invitation.objects.filter(pk=invitation.pk).delete()[0]:
        return False
    if user.pk is None:
        user.save()
        EmailAddress.objects.create(user=user, email=invitation.email, primary=True, verified=invitation.mailed)
    if invitation.brokerage:
        place = {"brokerage": invitation.brokerage, "is_manager": invitation.is_manager}
        Membership.objects.update_or_create(user=user, defaults=place)
    if groups:
        user.groups.add(*groups)
        user.is_staff = user.is_staff or user.groups.filter(permissions__codename="view_edition").exists()
        user.save(update_fields=["is_staff"])
    return True
