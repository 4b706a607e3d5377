"""What one person may do with each manual."""

from functools import cached_property
from typing import Any

from manual.access.models import EditorLimit, Readership
from manual.brokerages.models import Membership
from manual.models import Manual


def sees_drafts(user: Any) -> bool:
    """Of some manual. `Access.works_on` says of which."""
    return bool(getattr(user, "is_staff", False)) and user.has_perm("manual.view_edition")


def readership_of(manual: Manual) -> Readership:
    return getattr(manual, "readership", None) or Readership(manual_id=manual.pk)


class Access:
    """Make one for each request: it asks the database only what it needs to, and only once."""

    def __init__(self, user: Any) -> None:
        self.user = user

    def works_on(self, manual_id: int) -> bool:
        """They see its drafts, and its pages in the admin."""
        return self._sees_drafts and (self.limited_to is None or manual_id in self.limited_to)

    def may_open(self, readership: Readership) -> bool:
        if not readership.is_limited or self.works_on(readership.manual_id):
            return True
        if readership.retired:
            return False
        if readership.open_to == Readership.OpenTo.SIGNED_IN:
            return bool(self.user.is_authenticated)
        return readership.manual_id in self._brokerages_manuals

    def finds(self, readership: Readership) -> bool:
        """In lists and searches. Staff reach a retired manual only from the admin."""
        return not readership.retired and self.may_open(readership)

    @cached_property
    def _sees_drafts(self) -> bool:
        return sees_drafts(self.user)

    @cached_property
    def limited_to(self) -> frozenset[int] | None:
        """The keys of the manuals that they work on, or None for every manual."""
        if not self.user.is_staff or self.user.is_superuser:
            return None
        manuals = list(EditorLimit.objects.filter(user=self.user).values_list("manuals", flat=True))
        # A limit whose manuals have all been deleted gives [None], and must still limit.
        return frozenset(key for key in manuals if key) if manuals else None

    @cached_property
    def _brokerages_manuals(self) -> frozenset[int]:
        if not self.user.is_authenticated:
            return frozenset()
        theirs = Membership.objects.filter(user=self.user).values("brokerage")
        return frozenset(Readership.objects.filter(brokerages__in=theirs).values_list("manual", flat=True))
