"""Stores a corrected bundled edition beside the one that a site has, which stays as it is."""

from itertools import count

from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from cells.spellings import first_few
from manual.changes.comparison import compare_editions
from manual.content import Content
from manual.folders.format import EditionRecord, Folder, Parts
from manual.folders.parts import parts_of, store_parts
from manual.models import Edition, Manual, Synonym
from ratebook.models import BundledManual

NAMED_CHANGES = 6


def correct(bundled: BundledManual, folder: Folder) -> list[str]:
    """Publishes each correction, or leaves it as a draft where staff have changed the manual."""
    manual = bundled.manual
    latest = {record.slug: record.edition for record in bundled.editions.order_by("pk")}
    if not latest:
        return []
    _add_new_synonyms(manual, folder.manual.synonyms)
    as_drafts = _staff_have_changed(bundled)
    staff_drafts = [draft.title for draft in manual.editions.filter(status=Edition.Status.DRAFT)]
    report = []
    for record in folder.manual.editions:
        old = latest.get(record.slug)
        new = _store_if_different(manual, record, folder.parts[record.slug], old, latest.get(record.based_on, old))
        if new is None:
            continue
        latest[record.slug] = new
        changes = _changes_in_words(old, new) if old else "It is a new edition."
        new.note = f"{record.note} {changes}".strip()
        if as_drafts or record.status != Edition.Status.PUBLISHED:
            report.append(
                f"{manual.slug}: a correction is waiting as the draft “{new.slug}”, because staff have changed this "
                f"manual. Brokers do not get it until it is published, or made in your own edition. {changes}"
            )
        else:
            new.status, new.published_at = Edition.Status.PUBLISHED, timezone.now()
            bundled.editions.create(slug=record.slug, edition=new)
            report.append(f"{manual.slug}: published the correction “{new.slug}”. {changes}")
        new.save()
        if old:
            report.append(f"  See {reverse('changes', args=[manual.slug])}?edition={new.slug}&since={old.slug}")
    if report and staff_drafts:
        report.append(f"  These drafts were started before the correction, and lack it: {', '.join(staff_drafts)}.")
    return report


def _staff_have_changed(bundled: BundledManual) -> bool:
    """Whether they have published or withdrawn an edition. A draft changes nothing that brokers get."""
    untouched = bundled.editions.filter(edition__status=Edition.Status.PUBLISHED).values("edition")
    return bundled.manual.editions.exclude(status=Edition.Status.DRAFT).exclude(pk__in=untouched).exists()


def _add_new_synonyms(manual: Manual, synonyms: list[str]) -> None:
    """The history holds those that staff have reworded or deleted, which must not come back."""
    known = set(Synonym.history.filter(manual_id=manual.pk).values_list("terms", flat=True))
    for terms in synonyms:
        if terms not in known:
            Synonym.objects.create(manual=manual, terms=terms)


@transaction.atomic
def _store_if_different(
    manual: Manual, record: EditionRecord, parts: Parts, old: Edition | None, based_on: Edition | None
) -> Edition | None:
    """The draft is stored first, so that both editions are compared in the same form."""
    slug, title = _free_names(manual, record)
    draft = Edition.objects.create(
        manual=manual,
        slug=slug,
        title=title,
        effective_date=record.effective_date,
        renewal_date=record.renewal_date,
        based_on=based_on,
        corrects=old,
    )
    store_parts(draft, parts)
    if old and parts_of(old) == parts_of(draft):
        transaction.set_rollback(True)
        return None
    return draft


def _free_names(manual: Manual, record: EditionRecord) -> tuple[str, str]:
    slugs = set(manual.editions.values_list("slug", flat=True))
    if record.slug not in slugs:
        return record.slug, record.title
    if f"{record.slug}-corrected" not in slugs:
        return f"{record.slug}-corrected", f"{record.title}, corrected"
    number = next(number for number in count(2) if f"{record.slug}-corrected-{number}" not in slugs)
    return f"{record.slug}-corrected-{number}", f"{record.title}, correction {number}"


def _changes_in_words(old: Edition, new: Edition) -> str:
    sentences = [f"It corrects “{old.title}”."]
    for group in reversed(compare_editions(Content(old), Content(new))):  # calculators first: they move premiums
        titles = [change.title for change in group.changes]
        sentences.append(f"{group.heading} changed: {first_few(titles, NAMED_CHANGES)}.")
    return " ".join(sentences)
