"""What a caller needs to describe a job and ask how it stands."""

import hashlib
import json
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

from django.conf import settings

TIME_LIMIT = 300  # seconds

Progress = Callable[[float, str], None]  # the share that is done, from 0 to 1, and what is being done
Lane = Literal["short", "printing", "long"]


class JobFailed(Exception):
    """Its message is fit to show on a page and at the command line."""


@dataclass(frozen=True)
class Job:
    """A call of `task(progress, **arguments)`, which must be a function at the top of a module.

    Equal jobs share one result, so the arguments must hold all that it depends on, such as an edition's stamp.
    """

    task: Callable[..., bytes]
    arguments: dict[str, Any]  # anything that JSON can hold
    seconds: int = TIME_LIMIT
    lane: Lane = "long"  # it waits only for the jobs of its own lane

    @cached_property
    def order(self) -> bytes:
        """What the worker reads."""
        task = f"{self.task.__module__}.{self.task.__name__}"
        build = settings.RATEBOOK_BUILD()  # an upgrade outdates every result
        return json.dumps({"task": task, "arguments": self.arguments, "seconds": self.seconds, "build": build}).encode()

    @cached_property
    def key(self) -> str:
        return hashlib.sha256(self.order).hexdigest()


@dataclass(frozen=True)
class State:
    name: Literal["waiting", "running", "done", "failed"]
    message: str = ""
    percent: int = 0
    result: bytes = b""
    refused: bool = False  # it failed only because its asker has too many jobs in the queue


def ask(job: Job, *, retry: bool = False, asker: str = "") -> State:
    """How the job stands, after queueing it if it needs that. It never waits for the job.

    `asker` names the person whose share of the queue it takes: see `asker_of`.
    """
    from manual.jobs import queue  # this package can be imported before Django has loaded its models

    return queue.ask(job, retry=retry, asker=asker)
