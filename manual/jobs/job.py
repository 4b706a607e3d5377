"""What a long job is, and the states that it passes through."""

import hashlib
import inspect
import json
import os
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

TIME_LIMIT = 300  # seconds

Progress = Callable[[float, str], None]  # the share that is done, from 0 to 1, and what is being done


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

    @cached_property
    def order(self) -> bytes:
        """What the child reads."""
        task = f"{self.task.__module__}.{self.task.__name__}"
        installed = os.path.getmtime(inspect.getfile(self.task))  # an upgrade outdates every result
        order = {"task": task, "arguments": self.arguments, "seconds": self.seconds, "installed": installed}
        return json.dumps(order).encode()

    @cached_property
    def key(self) -> str:
        return hashlib.sha256(self.order).hexdigest()


@dataclass(frozen=True)
class State:
    name: Literal["waiting", "running", "done", "failed"]
    message: str = ""
    percent: int = 0
    result: bytes = b""
