"""How often one person may do something costly. The counts are in the database, so they hold across servers."""

import secrets
import time
from dataclasses import dataclass

from django.core.cache import cache
from django.http import HttpRequest

from manual.jobs.pages import asker_of
from ratebook.models import digest_of


@dataclass(frozen=True)
class Allowance:
    what: str
    most: int
    minutes: int

    @property
    def in_words(self) -> str:
        return f"{self.most} {self.what} in {self.minutes} minutes"

    def is_used_up(self, request: HttpRequest) -> bool:
        return len(self._recent(request)) >= self.most

    def spend(self, request: HttpRequest, once_for: str = "") -> bool:
        """False, and nothing is spent, if they have used it up. The same `once_for` is counted only once."""
        recent = self._recent(request)
        mark = digest_of(once_for)[:16] if once_for else secrets.token_hex(8)
        if mark in recent:
            return True
        if len(recent) >= self.most:
            return False
        cache.set(self._key(request), recent | {mark: time.time()}, 60 * self.minutes)
        return True

    def _key(self, request: HttpRequest) -> str:
        return f"{self.what} {asker_of(request)}".replace(" ", ":")

    def _recent(self, request: HttpRequest) -> dict[str, float]:
        since = time.time() - 60 * self.minutes
        return {mark: moment for mark, moment in cache.get(self._key(request), {}).items() if moment > since}
