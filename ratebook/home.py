"""The data folder, and the files that ship with the project."""

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from hashlib import sha256
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import IO

from filelock import FileLock
from platformdirs import user_data_path

from ratebook.environment import BadSetting

PACKAGE = Path(__file__).resolve().parent
# A wheel carries templates, static files and fixtures inside the package; a checkout has them beside it.
BUNDLED = PACKAGE / "bundled" if (PACKAGE / "bundled").is_dir() else PACKAGE.parent
KEY_FILE = "secret-key"


@cache
def build_digest() -> str:
    """Equal on two hosts that run the same code, and different after any upgrade."""
    digest = sha256()
    for package in ("cells", "manual", "calculator"):
        for path in sorted((PACKAGE.parent / package).rglob("*.py")):
            digest.update(path.read_bytes())
    for path in [*sorted((BUNDLED / "templates").rglob("*.html")), *sorted((BUNDLED / "static").glob("*.css"))]:
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


def data_folder() -> Path:
    folder = Path(os.environ.get("RATEBOOK_HOME") or user_data_path("ratebook")).expanduser().resolve()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise BadSetting(f"{folder} cannot be the data folder ({error.strerror}). Set RATEBOOK_HOME.") from None
    if not os.access(folder, os.R_OK | os.W_OK | os.X_OK):
        raise BadSetting(f"This user may not write to the data folder, {folder}. Set RATEBOOK_HOME.")
    return folder


@contextmanager
def private_file(path: Path) -> Iterator[IO[bytes]]:
    """Writes a file that only its owner can read. It takes its name only when it is whole."""
    with NamedTemporaryFile(dir=path.parent, prefix=".ratebook-", suffix=".part", delete=False) as file:
        try:
            yield file
            file.flush()
            os.fsync(file.fileno())
            os.replace(file.name, path)
        finally:
            Path(file.name).unlink(missing_ok=True)


def store_secret_key(folder: Path, key: str) -> None:
    with private_file(folder / KEY_FILE) as file:
        file.write(key.encode())


def secret_key(folder: Path) -> str:
    path = folder / KEY_FILE

    def stored() -> str:
        return path.read_text().strip() if path.exists() else ""

    try:
        if not stored():
            with FileLock(folder / "secret-key.lock"):
                if not stored():
                    store_secret_key(folder, secrets.token_urlsafe(50))
        return stored()
    except (OSError, UnicodeError) as error:
        raise BadSetting(f"The secret key in {path} cannot be read or written: {error}") from None
