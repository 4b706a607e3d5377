"""Release 0.1.0, unpacked from git, to be measured beside this one."""

import subprocess
import sys
from functools import cache
from pathlib import Path

from django.conf import settings

from tests.sites import Site

COMMIT = "b708f50"
CHECKOUT = Path(__file__).parent.parent


@cache
def source() -> Path:
    folder = settings.RATEBOOK_HOME / "release-0.1.0"
    folder.mkdir()
    archive = subprocess.run(["git", "archive", COMMIT], cwd=CHECKOUT, capture_output=True)
    if archive.returncode:
        sys.exit(f"This part needs a clone with its history, since it runs commit {COMMIT} too.")
    subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
    return folder


def first_release(home: Path) -> Site:
    site = Site(home, PYTHONPATH=str(source()), PYTHONSAFEPATH="1")  # or its jobs would import this checkout
    site.env.pop("RATEBOOK_PRINT_AHEAD", None)
    site.command = (sys.executable, source() / "manage.py")
    return site
