"""The publishing checks. An error stops an edition from being published; a warning does not."""

from manual import registry
from manual.checks.import_doubts import check_import_doubts
from manual.checks.outliers import check_outliers
from manual.checks.references import check_references
from manual.checks.stale_figures import check_stale_figures
from manual.checks.tables import check_tables
from manual.checks.unconfirmed import check_unconfirmed
from manual.content import Content, content_of
from manual.editions import visible_manual
from manual.faults import Fault
from manual.models import Edition

__all__ = ["Fault", "check_edition", "errors_in"]


def check_edition(content: Content) -> list[Fault]:
    """Errors first."""
    in_force = _in_force(content.edition)

    def run_all() -> list[Fault]:
        return [
            *_checks_that_can_fail(content),
            *registry.plans.warn(content, content_of(in_force) if in_force else None),
            *check_stale_figures(content),
            *check_import_doubts(content),
            *check_unconfirmed(content),
            *check_outliers(content),
        ]

    faults = content.keep(("faults", in_force.pk if in_force else None), run_all)
    return sorted(faults, key=lambda fault: not fault.is_error)


def errors_in(content: Content) -> list[Fault]:
    """Skips the slow checks, which only ever warn."""
    return [fault for fault in _checks_that_can_fail(content) if fault.is_error]


def _checks_that_can_fail(content: Content) -> list[Fault]:
    return [*check_references(content), *check_tables(content), *registry.plans.check(content)]


def _in_force(draft: Edition) -> Edition | None:
    """What brokers price on today, or else what the draft was started from. Only a draft is held against another."""
    if not draft.is_draft:
        return None
    return visible_manual(draft.manual.slug, drafts=True).in_force(draft.manual.today()) or draft.published_source()
