"""The sign-in backend, which applies the throttle on wrong passwords."""

from typing import Any

from axes.backends import AxesStandaloneBackend
from django.contrib.auth.backends import ModelBackend
from django.contrib.auth.models import User
from django.http import HttpRequest

from manual.access.rules import Access


class ThrottledBackend(ModelBackend, AxesStandaloneBackend):
    """Checks the throttle, then the password."""

    def authenticate(self, request: HttpRequest | None, *args: Any, **credentials: Any) -> Any:
        if request is not None:  # a script has no address to throttle
            AxesStandaloneBackend.authenticate(self, request, *args, **credentials)
        name = credentials.get("username") or ""
        if "@" in name and not User.objects.filter(username=name).exists():
            credentials["username"] = name.lower()  # an invitation's address is stored so, and phones add a capital
        return super().authenticate(request, *args, **credentials)

    def get_user(self, user_id: Any) -> User | None:
        """With plain SQL, since every request asks."""
        found = list(User.objects.raw("SELECT * FROM auth_user WHERE id = %s", [user_id]))
        return found[0] if found and self.user_can_authenticate(found[0]) else None

    def has_perm(self, user: Any, perm: str, obj: Any = None) -> bool:
        if perm == "manual.add_manual" and Access(user).limited_to is not None:
            return False  # they could not open it afterwards
        return super().has_perm(user, perm, obj)
