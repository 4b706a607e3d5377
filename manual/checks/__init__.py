"""The publishing checks. An error stops an edition from being published; a warning does not."""

from manual import registry
from manual.checks.import_doubts import check_import_doubts
from manual.checks.outliers import check_outliers
from manual.checks.references import check_references
from manual.checks.tables import check_tables
from manual.checks.unconfirmed import check_unconfirmed
from manual.content import Content
from manual.faults import Fault

__all__ = ["Fault", "check_edition", "errors_in"]


def check_edition(content: Content) -> list[Fault]:
    """Errors first."""
    faults = content.keep(
        "faults",
        lambda: [
            *_checks_that_can_fail(content),
            *check_import_doubts(content),
            *check_unconfirmed(content),
            *check_outliers(content),
        ],
    )
    return sorted(faults, key=lambda fault: not fault.is_error)


def errors_in(content: Content) -> list[Fault]:
    """Skips the search for outliers, which is the slow check and only ever warns."""
    return [fault for fault in _checks_that_can_fail(content) if fault.is_error]


def _checks_that_can_fail(content: Content) -> list[Fault]:
    return [*check_references(content), *check_tables(content), *registry.plans.check(content)]
