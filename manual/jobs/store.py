"""The files of jobs, which every server process on one data folder shares."""

import os
import time
from contextlib import suppress
from pathlib import Path

from django.conf import settings

KEPT_RESULTS = 300
KEPT_BYTES = 250 * 2**20
FAILURE_SECONDS = 600  # then the next request tries again by itself
LEFTOVER_SECONDS = 24 * 3600


def jobs_folder() -> Path:
    folder = Path(settings.RATEBOOK_HOME) / "cache" / "jobs"
    folder.mkdir(parents=True, exist_ok=True)
    return folder


class JobFiles:
    def __init__(self, folder: Path, key: str) -> None:
        self.folder, self.key = folder, key
        self.order = folder / f"{key}.order"  # stands from the start to the end of a run
        self.progress = folder / f"{key}.progress"
        self.result = folder / f"{key}.result"
        self.failure = folder / f"{key}.failure"

    def finish(self, outcome: Path, data: bytes) -> None:
        write(outcome, data)
        self.order.unlink(missing_ok=True)
        self.progress.unlink(missing_ok=True)

    def fail(self, message: str) -> None:
        self.finish(self.failure, message.encode(errors="replace"))

    def use_result(self) -> bytes | None:
        with suppress(FileNotFoundError):
            os.utime(self.result)
        return read(self.result)

    def recent_failure(self) -> str:
        with suppress(FileNotFoundError):
            if time.time() - self.failure.stat().st_mtime < FAILURE_SECONDS:
                return self.failure.read_text(encoding="utf-8")
        return ""


def read(path: Path) -> bytes | None:
    try:
        return path.read_bytes()
    except FileNotFoundError:
        return None


def write(path: Path, data: bytes) -> None:
    unfinished = path.with_name(f"{path.name}.part")
    unfinished.write_bytes(data)
    unfinished.replace(path)


def prune(folder: Path) -> None:
    """Drop the results that were used longest ago, and what killed jobs left."""
    found = []
    for path in folder.iterdir():
        with suppress(FileNotFoundError):
            found.append((path.stat(), path))
    count = size = 0
    for stat, path in sorted(found, key=lambda pair: -pair[0].st_mtime):
        if path.suffix == ".result":
            count += 1
            size += stat.st_size
            if count > KEPT_RESULTS or (size > KEPT_BYTES and count > 1):
                path.unlink(missing_ok=True)
        elif path.suffix != ".lock" and time.time() - stat.st_mtime > LEFTOVER_SECONDS:
            path.unlink(missing_ok=True)
