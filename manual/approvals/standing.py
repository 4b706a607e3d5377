"""Where a draft stands in its approval, and who may approve it."""

from typing import NamedTuple

from django.apps import apps
from django.contrib.admin.models import ADDITION, LogEntry

from manual.approvals.models import ReviewStep
from manual.models import Edition, EditionPart

Kind = ReviewStep.Kind


class Standing(NamedTuple):
    last: ReviewStep | None  # apart from comments
    is_edited_since: bool

    @property
    def is_approved(self) -> bool:
        return self._holds(Kind.APPROVED)

    @property
    def is_waiting(self) -> bool:
        return self._holds(Kind.SUBMITTED)

    @property
    def is_independent(self) -> bool:
        return self.last is not None and self.last.user_id not in editors_of(self.last.edition)

    def _holds(self, kind: str) -> bool:
        return self.last is not None and self.last.kind == kind and not self.is_edited_since

    @property
    def words(self) -> str:
        if self.last is None:
            return "Not submitted for approval."
        if self.is_edited_since and self.last.kind != Kind.RETURNED:
            return f"{self.last}, but edited since. It must be submitted again."
        return f"{self.last}{', and waiting for approval' if self.is_waiting else ''}."


def standing_of(draft: Edition) -> Standing:
    last = ReviewStep.objects.filter(edition=draft).exclude(kind=Kind.COMMENTED).last()
    return Standing(last, last is not None and last.stamp != draft.stamp)


def editors_of(draft: Edition) -> set[int]:
    """Those who changed its contents, or those of a draft that it copies. Copying an edition is no edit."""
    started = LogEntry.objects.filter(
        content_type__app_label="manual", content_type__model="edition", object_id=str(draft.pk), action_flag=ADDITION
    ).first()
    editors: set[int] = set()
    for model in apps.get_models():
        if issubclass(model, EditionPart):
            edits = model.history.filter(edition_id=draft.pk, history_user__isnull=False)  # type: ignore[attr-defined]
            if started:
                edits = edits.filter(history_date__gt=started.action_time)
            editors.update(edits.values_list("history_user_id", flat=True))
    if draft.based_on and draft.based_on.is_draft:
        editors |= editors_of(draft.based_on)
    return editors
