"""`python -m tests.upgrades` stores this release's database, backup and manual folder for later releases to open."""

import gzip
import shutil
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

from ratebook import __version__
from tests.sites import Site

STOCK = """
from tests.ratebook.stock import stock
from tests.upgrades.additions import stock_additions
from tests.upgrades.contents import describe
stock()
stock_additions()
print(describe())
"""

with tempfile.TemporaryDirectory() as scratch:
    site, made = Site(Path(scratch, "home"), RATEBOOK_BUNDLED_MANUALS="none"), Path(scratch, "made")
    made.mkdir()
    (made / "contents.json").write_text(site.python(STOCK))
    site.run("backup", made / "backup.zip")
    site.run("export_manual", "prairie-farm", made / "manual", "--edition", "2025")
    site.run("export_manual", "harbour", made / "imported-manual", "--edition", "imported")
    with closing(sqlite3.connect(site.folder / "ratebook.sqlite3", isolation_level=None)) as database:
        database.execute("DELETE FROM django_session")
        database.execute("VACUUM INTO ?", [f"{scratch}/copy"])
    (made / "ratebook.sqlite3.gz").write_bytes(gzip.compress(Path(scratch, "copy").read_bytes()))
    kept = Path(__file__).with_name(__version__)
    shutil.rmtree(kept, ignore_errors=True)
    shutil.copytree(made, kept)
print(f"Stored release {__version__} in {kept}")
