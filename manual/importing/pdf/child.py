"""Parses and draws PDFs in a process of their own, so that a bad file can neither crash nor exhaust the server."""

import os
import pickle
import resource
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from typing import IO, Any, Literal

from manual.importing.limits import MAX_PDF_MEMORY, MB, DocumentError
from manual.jobs import Progress

Task = Literal["document", "table", "picture", "size"]
SECONDS: dict[Task, int] = {"document": 1500, "table": 120, "picture": 30, "size": 30}
TOO_MUCH = f"The PDF needs more than {MAX_PDF_MEMORY // MB:,} MB of memory, or is damaged. Split it, or save it again."
_places = threading.BoundedSemaphore(2)  # for each server process


def in_child(task: Task, *arguments: Any, progress: Progress = lambda share, doing: None) -> Any:
    """Raises DocumentError."""
    command = [sys.executable, "-P", "-m", __name__]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    with _places, subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment) as child:
        assert child.stdin is not None and child.stdout is not None
        try:
            with suppress(BrokenPipeError), child.stdin:
                pickle.dump((task, arguments), child.stdin)
            return _answer(child.stdout, progress)
        except EOFError:
            is_late = child.wait() == -signal.SIGALRM
            raise DocumentError(
                f"The PDF took more than {SECONDS[task]:,} s to read." if is_late else TOO_MUCH
            ) from None
        finally:
            child.kill()


def _answer(messages: IO[bytes], progress: Progress) -> Any:
    while True:
        kind, message = pickle.load(messages)
        if kind == "done":
            return message
        if kind == "refused":
            raise DocumentError(message)
        progress(*message)


def main() -> None:
    from manual.importing.pdf.parsing.files import draw_page, page_size  # only this process loads PDFium
    from manual.importing.pdf.reading import read_pdf, read_table

    task, arguments = pickle.load(sys.stdin.buffer)
    signal.alarm(SECONDS[task])
    os.nice(5)
    with suppress(ValueError, OSError):  # macOS has no such limit, and a job may have a lower one
        resource.setrlimit(resource.RLIMIT_DATA, (MAX_PDF_MEMORY, MAX_PDF_MEMORY))

    def send(kind: str, message: Any) -> None:
        sys.stdout.buffer.write(pickle.dumps((kind, message)))
        sys.stdout.buffer.flush()

    def progress(share: float, doing: str) -> None:
        send("progress", (share, doing))

    try:
        if task == "picture":
            send("done", draw_page(*arguments))
        elif task == "size":
            send("done", page_size(*arguments))
        else:
            send("done", (read_pdf if task == "document" else read_table)(progress, *arguments))
    except DocumentError as error:
        send("refused", str(error))
    except MemoryError:
        send("refused", TOO_MUCH)


if __name__ == "__main__":
    main()
