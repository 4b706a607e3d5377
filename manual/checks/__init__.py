"""The publishing checks. An error stops an edition from being published; a warning does not."""

from manual import registry
from manual.checks.faults import Fault
from manual.checks.outliers import check_outliers
from manual.checks.references import check_references
from manual.checks.tables import check_tables
from manual.content import Content

__all__ = ["Fault", "check_edition"]


def check_edition(content: Content) -> list[Fault]:
    """Errors first."""

    def check() -> list[Fault]:
        checks = (check_references, check_tables, registry.plans.check, check_outliers)
        return sorted((fault for check in checks for fault in check(content)), key=lambda fault: not fault.is_error)

    return content.keep("faults", check)
