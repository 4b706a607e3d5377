"""The real settings, on a throwaway data folder."""

import atexit
import os
import shutil
import tempfile

os.environ["RATEBOOK_HOME"] = _home = tempfile.mkdtemp(prefix="ratebook-test-")
os.environ["RATEBOOK_PRINT_AHEAD"] = "off"  # or every server that a test starts would print every manual
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # or each command that a test starts would compile Ratebook again
atexit.register(shutil.rmtree, _home, ignore_errors=True)

from ratebook.settings import *  # noqa: E402, F403
from ratebook.settings import DATABASES  # noqa: E402

RATEBOOK_WORKER = False
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
if "sqlite" in str(DATABASES["default"]["ENGINE"]):
    DATABASES["default"]["TEST"] = {"NAME": f"{_home}/ratebook.sqlite3"}
