"""How often one person may do something costly. The counts are in the database, so they hold across servers."""

import time
from dataclasses import dataclass

from django.core.cache import cache
from django.http import HttpRequest

from manual.jobs.pages import asker_of


@dataclass(frozen=True)
class Allowance:
    what: str
    most: int
    minutes: int

    @property
    def in_words(self) -> str:
        return f"{self.most} {self.what} in {self.minutes} minutes"

    def spend(self, request: HttpRequest) -> bool:
        """False, and nothing is spent, if they have used it up."""
        key = f"{self.what} {asker_of(request)}".replace(" ", ":")
        since = time.time() - 60 * self.minutes
        recent = [moment for moment in cache.get(key, []) if moment > since]
        if len(recent) >= self.most:
            return False
        cache.set(key, [*recent, time.time()], 60 * self.minutes)
        return True
