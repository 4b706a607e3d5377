"""Renders a server's short PDFs in a process of their own, so that pages never wait for them."""

import multiprocessing
import os
import signal
import threading
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from pathlib import Path

from manual.printing import renderer
from manual.printing.renderer import CannotPrint

MOST_WAITING = 24  # each holds a thread of the server, which must keep some for pages
TIME_LIMIT = 60  # seconds
BUSY = "Too many PDFs are being made just now. Try again in a few seconds."
FAILED = "The PDF could not be made, and the cause is in the server's log. Try again."
TOO_SLOW = f"The PDF took more than {TIME_LIMIT} seconds to make, so it was stopped."


class Press:
    """Its process starts with the first PDF, and again after a failure."""

    def __init__(self, static: Path) -> None:
        self.static = static
        self._places = threading.BoundedSemaphore(MOST_WAITING)
        self._one_at_a_time = threading.Lock()
        self._process: BaseProcess | None = None

    def render(self, html: str) -> bytes:
        if not self._places.acquire(blocking=False):
            raise CannotPrint(BUSY)
        try:
            with self._one_at_a_time:
                answer = self._ask(html)
        finally:
            self._places.release()
        if isinstance(answer, str):
            raise CannotPrint(answer)
        return answer

    def stop(self) -> None:
        if self._process:
            self._process.kill()
            self._process.join()
            self._line.close()
            self._process = None

    def _ask(self, html: str) -> bytes | str:
        """The PDF, or why there is none."""
        if self._process is None or not self._process.is_alive():
            self._start()
        try:
            self._line.send(html)
            if self._line.poll(TIME_LIMIT):
                return self._line.recv()
            cause = TOO_SLOW
        except (EOFError, OSError):
            cause = FAILED
        self.stop()
        return cause

    def _start(self) -> None:
        self.stop()
        fresh = multiprocessing.get_context("spawn")  # a fork would copy the locks that other threads hold
        self._line, far_end = fresh.Pipe()
        process = fresh.Process(target=_serve, args=[far_end, self.static], daemon=True)
        process.start()
        self._process = process
        far_end.close()


def _serve(line: Connection, static: Path) -> None:
    """Ends when the server's end of the line closes, however the server ends."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the server's to act on
    os.nice(5)
    try:
        while True:
            html = line.recv()
            try:
                line.send(renderer.render(html, static))
            except CannotPrint as error:
                line.send(str(error))
    except (EOFError, BrokenPipeError):
        return
