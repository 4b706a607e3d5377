"""The publishing checks. An error stops an edition from being published; a warning does not."""

from manual import registry
from manual.checks.faults import Fault
from manual.checks.references import check_references
from manual.checks.tables import check_tables
from manual.content import Content

__all__ = ["Fault", "check_edition"]


def check_edition(content: Content) -> list[Fault]:
    """Errors first."""
    faults = [*check_references(content), *check_tables(content), *registry.plans.check(content)]
    return sorted(faults, key=lambda fault: not fault.is_error)
