"""Has a process's requests take turns, in the order that they came.

Python runs one thread at a time and picks the next by chance, so in a crowd some would wait far longer than most.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

TURN_SECONDS = 0.01  # a request that takes longer goes on beside the next


class Turns:
    def __init__(self) -> None:
        self._front_of_the_line = threading.Lock()
        self._last_ended = threading.Event()
        self._last_ended.set()

    @contextmanager
    def turn(self) -> Iterator[None]:
        ended = threading.Event()
        with self._front_of_the_line:
            self._last_ended.wait(TURN_SECONDS)
            self._last_ended = ended
        try:
            yield
        finally:
            ended.set()
