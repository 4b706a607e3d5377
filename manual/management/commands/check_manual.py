"""`ratebook check_manual`: runs the publishing checks on an edition."""

from typing import Any

from manual.checks import check_edition
from manual.content import content_of
from manual.editions import visible_manual
from manual.management.base import ManualCommand


class Command(ManualCommand):
    help = "Runs the publishing checks. The exit status is 1 on an error."

    def handle(self, *args: Any, manual: str, edition: str | None, **options: Any) -> None:
        chosen = visible_manual(manual, drafts=True).named(edition)
        faults = check_edition(content_of(chosen))
        errors = sum(fault.is_error for fault in faults)
        for fault in faults:
            self.stdout.write(str(fault))
        self.stdout.write(f"{manual} {chosen.slug}: {errors} errors, {len(faults) - errors} warnings")
        if errors:
            raise SystemExit(1)
