"""A worker: starts a child process for each waiting job, reports on it, and holds it to its time limit."""

import logging
import math
import multiprocessing
import os
import shutil
import signal
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress

from django.db import Error as DatabaseError
from django.db import connections

from manual.jobs import child, queue
from manual.jobs.running import fail

JOBS_AT_ONCE = {"short": 2, "printing": 1, "long": 2}
POLL_SECONDS = 0.1
HEARTBEAT_SECONDS = 3
CHORE_SECONDS = 2
logger = logging.getLogger("manual.jobs")
# A fork starts at once with Django loaded, but only Linux's libraries are safe across one.
processes = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")


class JobProcess:
    """One child, as its worker sees it."""

    def __init__(self, lane: str) -> None:
        self.lane = lane
        self.ticket = ""  # until it has taken a job
        self.seconds, self.deadline = 0, math.inf
        self.percent, self.message = 0, "Starting"
        self.next_report = 0.0
        self.scratch = tempfile.mkdtemp(prefix="ratebook-job-")
        self.news, to_worker = processes.Pipe(duplex=False)
        connections.close_all()  # a connection must not cross a fork
        self.process = processes.Process(target=child.main, args=(lane, self.scratch, to_worker))  # type: ignore[attr-defined]
        self.process.start()
        to_worker.close()

    def read_news(self) -> None:
        with suppress(EOFError, OSError):
            while self.news.poll():
                news = self.news.recv()
                if "ticket" in news:
                    self.ticket, self.seconds = news["ticket"], news["seconds"]
                    self.deadline = time.monotonic() + self.seconds
                else:
                    self.percent, self.message = news["percent"], news["message"]
                    self.next_report = 0.0

    def report(self) -> bool:
        """False if its job is no longer its own."""
        if not self.ticket or time.monotonic() < self.next_report:
            return True
        self.next_report = time.monotonic() + HEARTBEAT_SECONDS
        return queue.report(self.ticket, self.percent, self.message)

    def stop(self) -> None:
        with suppress(OSError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.kill()
        self.process.join()
        self.read_news()
        self.news.close()
        shutil.rmtree(self.scratch, ignore_errors=True)


class Worker:
    def __init__(self, chores: Sequence[Callable[[], None]] = ()) -> None:
        self.chores = [queue.requeue_lost, *chores]
        self.children: list[JobProcess] = []
        self.next_chores = 0.0
        self.stopping = False

    def run(self, wanted: Callable[[], bool] = lambda: True) -> None:
        """Until a signal stops it, or until it is neither `wanted` nor busy."""
        for stop in (signal.SIGINT, signal.SIGTERM):
            signal.signal(stop, self._stop_soon)
        in_trouble = False
        try:
            while not self.stopping:
                is_wanted = wanted()
                try:
                    self._take_turn(is_wanted)
                    in_trouble = False
                except (DatabaseError, OSError) as error:
                    if not in_trouble:
                        logger.error("The worker cannot go on for now, and will keep trying: %s", error)
                    in_trouble = True
                    connections.close_all()
                if not is_wanted and not self.children:
                    break
                time.sleep(1 if in_trouble else POLL_SECONDS)
        finally:
            self._hand_back_jobs()

    def _stop_soon(self, *_: object) -> None:
        self.stopping = True

    def _take_turn(self, takes_new_jobs: bool) -> None:
        for running in list(self.children):
            self._watch(running)
        if not takes_new_jobs:
            return
        if time.monotonic() >= self.next_chores:
            self.next_chores = time.monotonic() + CHORE_SECONDS
            for chore in self.chores:
                chore()
        for lane, waiting in Counter(queue.lanes_with_work()).items():
            in_lane = [running for running in self.children if running.lane == lane]
            about_to_take_one = sum(not running.ticket for running in in_lane)
            if waiting > about_to_take_one and len(in_lane) < JOBS_AT_ONCE[lane]:
                self.children.append(JobProcess(lane))

    def _watch(self, running: JobProcess) -> None:
        running.read_news()
        too_slow = time.monotonic() > running.deadline
        if running.process.is_alive() and not too_slow and running.report():
            return
        self.children.remove(running)
        running.stop()
        if too_slow:
            limit = f"The job was stopped at its time limit of {running.seconds} seconds."
            fail(running.ticket, f"{limit} Try again, or ask for less at a time.")
        if running.ticket:
            queue.requeue(running.ticket)  # which leaves a finished job as it is
            queue.prune()

    def _hand_back_jobs(self) -> None:
        for running in self.children:
            running.stop()
            if running.ticket:
                with suppress(DatabaseError):  # then another worker finds it lost
                    queue.requeue(running.ticket, its_fault=False)
