"""Who may open a saved quote. One that was saved at a brokerage belongs to that brokerage, and never leaves it."""

import uuid
from typing import Any

from django.db.models import Q, QuerySet

from calculator.models import SavedQuote
from manual.brokerages.models import Membership, brokerage_of, membership_of
from manual.editions import NotFound


def quotes_open_to(user: Any) -> QuerySet[SavedQuote]:
    """Their private quotes, and at their brokerage: their own, the shared ones, and those of people who have left."""
    if not user.is_authenticated:
        return SavedQuote.objects.none()
    private = Q(owner=user, brokerage=None)
    membership = membership_of(user)
    if membership is None:
        return SavedQuote.objects.filter(private)
    staying = Membership.objects.filter(brokerage=membership.brokerage_id, user__is_active=True)
    of_a_leaver = Q(owner=None) | ~Q(owner__in=staying.values("user"))
    at_the_brokerage = Q(brokerage=membership.brokerage_id) & (Q(owner=user) | Q(shared=True) | of_a_leaver)
    return SavedQuote.objects.filter(private | at_the_brokerage)


def find_quote(user: Any, key: uuid.UUID, *, lock: bool = False) -> SavedQuote:
    """Raises NotFound, in the same words whether it is missing or closed to them."""
    matching = quotes_open_to(user).filter(pk=key).defer("paper", "pdf")
    if lock:
        matching = matching.select_for_update(of=["self"])
    saved = matching.select_related("edition__manual", "owner__membership").first()
    if saved is None:
        raise NotFound("You have no such saved quote. A colleague's quote opens only once they have shared it.")
    return saved


def has_left(saved: SavedQuote) -> bool:
    """Whether the person who saved it has left its brokerage."""
    if saved.brokerage_id is None:
        return False
    membership = membership_of(saved.owner)
    return membership is None or membership.brokerage_id != saved.brokerage_id or not membership.user.is_active


def may_delete(user: Any, saved: SavedQuote) -> bool:
    """Of a quote that is open to them."""
    membership = membership_of(user)
    return saved.owner_id == user.pk or bool(membership and membership.is_manager and has_left(saved))


def may_share(user: Any, saved: SavedQuote) -> bool:
    return saved.owner_id == user.pk and membership_of(user) is not None


def set_shared(user: Any, saved: SavedQuote, shared: bool) -> None:
    """Sharing a private quote gives it to the brokerage."""
    changes: dict[str, Any] = {"shared": shared}
    if shared:
        changes["brokerage"] = brokerage_of(user)
    SavedQuote.objects.filter(pk=saved.pk).update(**changes)


def saved_by(saved: SavedQuote) -> str:
    if saved.owner is None:
        return "a former colleague"
    return saved.owner.get_full_name() or saved.owner.get_username()
