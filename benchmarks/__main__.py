"""`python -m benchmarks [PART ...]` measures Ratebook against its targets. The exit status is 1 on a miss."""

import importlib
import os
import platform
import sys
import tempfile

import django

from benchmarks import reporting

PARTS = ["engine", "pages", "new_words", "crowd", "brokers", "printing", "fleet", "importing", "editing"]

if unknown := set(sys.argv[1:]) - set(PARTS):
    sys.exit(f"There is no part {', '.join(unknown)}. The parts are: {', '.join(PARTS)}.")
print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
with tempfile.TemporaryDirectory(prefix="ratebook-bench-") as folder:
    os.environ.pop("DATABASE_URL", None)
    os.environ.update(RATEBOOK_HOME=folder, DJANGO_SETTINGS_MODULE="ratebook.settings")
    os.environ["RATEBOOK_PRINT_AHEAD"] = "false"  # or each site would print every manual while it is timed
    django.setup()
    for name in sys.argv[1:] or PARTS:
        part = importlib.import_module(f"benchmarks.{name}")
        print(f"\n{(part.__doc__ or name).splitlines()[0]}", flush=True)
        part.main()
sys.exit(f"\nMissed: {'; '.join(reporting.misses)}." if reporting.misses else 0)
