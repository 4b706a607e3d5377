"""Shares a long file's rows with one more process."""

import gc
import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from itertools import islice
from typing import Any, TypeVar

BATCH_ROWS = 100
BATCHES_AHEAD = 3  # so that the other process never waits for one
MOST_WAITING = 20  # batches that are done, behind one that is not
Row = TypeVar("Row")
Done = TypeVar("Done")
_work: Callable[[Any], Any]  # in the other process


def has_second_core() -> bool:
    """Only Linux forks safely."""
    return sys.platform == "linux" and len(os.sched_getaffinity(0)) > 1


def on_two_cores(work: Callable[[Row], Done], rows: Iterable[Row]) -> Iterator[Done]:
    """Like `map`. The other process is a fork, so `work` must not use the database or leave anything behind."""
    gc.freeze()  # or collecting would copy the memory that the two share
    remaining = iter(rows)
    waiting: deque[Future[list[Done]]] = deque()
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork"), _start, (work,)) as other:
        while batch := list(islice(remaining, BATCH_ROWS)):
            if sum(not each.done() for each in waiting) < BATCHES_AHEAD:
                waiting.append(other.submit(_work_on, batch))
            else:
                waiting.append(Future())
                waiting[-1].set_result([work(row) for row in batch])
            while waiting and (waiting[0].done() or len(waiting) > MOST_WAITING):
                yield from waiting.popleft().result()
        for each in waiting:
            yield from each.result()


def _start(work: Callable[[Any], Any]) -> None:
    global _work
    _work = work
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the command's to act on
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent is not None
    parent.join()
    os._exit(1)


def _work_on(batch: list[Any]) -> list[Any]:
    return [_work(row) for row in batch]
