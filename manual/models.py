"""A manual, its editions, and what an edition holds."""

import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from typing import Any
from zoneinfo import ZoneInfo, available_timezones

from django.conf import settings
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.validators import RegexValidator
from django.db import models, transaction
from django.utils import timezone
from simple_history.models import HistoricalRecords

from cells.columns import Column
from cells.grid import Grid

slug_validator = RegexValidator(r"^[a-z0-9][a-z0-9-]*\Z", "Use lower-case letters, digits and hyphens.")


def time_zone_validator(name: str) -> None:
    if name not in available_timezones():
        raise ValidationError(f"“{name}” is not a time zone's name. Give one such as America/Edmonton.")


def slug_field(**options: Any) -> "models.SlugField[str, str]":
    return models.SlugField(max_length=100, validators=[slug_validator], **options)


class EditionLocked(PermissionDenied):
    """Only a draft can change."""


class StaleSave(Exception):
    """Someone else saved since this copy was read."""


class Versioned(models.Model):
    """Refuses to save over a change that it has not seen. A form sends back the version that it showed."""

    version = models.PositiveIntegerField(default=1, editable=False)

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        with transaction.atomic():
            if not self._state.adding:
                same = type(self)._default_manager.filter(pk=self.pk, version=self.version)
                if not same.update(version=self.version + 1):
                    raise StaleSave(f"Someone else changed “{self}” after you opened it.")
                self.version += 1
            super().save(*args, **kwargs)


class Manual(Versioned):
    slug = slug_field(unique=True)
    title = models.CharField(max_length=200)
    insurer = models.CharField(max_length=200, blank=True)
    line = models.CharField("line of business", max_length=200, blank=True)
    jurisdiction = models.CharField(max_length=200, blank=True)
    time_zone = models.CharField(
        max_length=50,
        blank=True,
        validators=[time_zone_validator],
        help_text="Its editions start at midnight there: America/Edmonton, say. Empty takes the site's.",
    )
    origin = models.TextField(blank=True, help_text="Where the content came from, and which document governs.")
    position = models.PositiveIntegerField(default=100, help_text="Order on the home page.")
    needs_approval = models.BooleanField(
        "a draft needs approval",
        default=False,
        help_text="By a publisher who did not edit it, before it can be published. Only an administrator changes this.",
    )
    history = HistoricalRecords()

    class Meta:
        ordering = ["position", "title", "slug"]

    def __str__(self) -> str:
        return self.title

    def today(self) -> date:
        return timezone.localdate(timezone=ZoneInfo(self.time_zone) if self.time_zone else None)


class Edition(Versioned):
    class Status(models.TextChoices):
        DRAFT = "draft"
        PUBLISHED = "published"
        WITHDRAWN = "withdrawn"

    manual = models.ForeignKey(Manual, models.PROTECT, related_name="editions")
    slug = slug_field()
    title = models.CharField(max_length=200)
    status = models.CharField(max_length=10, choices=Status, default=Status.DRAFT)
    effective_date = models.DateField(
        null=True, blank=True, help_text="For new business. A published edition with no date is a proposal."
    )
    renewal_date = models.DateField(null=True, blank=True, help_text="For renewals, if it differs.")
    note = models.TextField(blank=True)
    based_on = models.ForeignKey("self", models.SET_NULL, null=True, blank=True, related_name="+")
    corrects = models.ForeignKey("self", models.SET_NULL, null=True, blank=True, editable=False, related_name="+")
    published_at = models.DateTimeField(null=True, blank=True, editable=False)
    published_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, editable=False, related_name="+"
    )
    withdrawal_reason = models.TextField(blank=True, editable=False)
    # New with every change to the contents, so that it can key any cache on any server.
    stamp = models.UUIDField(default=uuid.uuid4, editable=False)
    history = HistoricalRecords(excluded_fields=["stamp"])

    class Meta:
        ordering = ["manual", "pk"]
        constraints = [models.UniqueConstraint(fields=["manual", "slug"], name="one_edition_a_slug")]
        permissions = [("publish_edition", "Can publish and withdraw editions")]

    def __str__(self) -> str:
        return f"{self.manual}: {self.title}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        with transaction.atomic():
            stored = self._stored()
            if stored and not stored.is_draft and not self._withdraws(stored):
                raise EditionLocked("A published edition cannot be changed. Withdraw it, or start a draft from it.")
            self.stamp = uuid.uuid4()  # never write back a stamp that older contents had
            super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        with changing(self.pk):
            return super().delete(*args, **kwargs)

    def _stored(self) -> "Edition | None":
        return Edition.objects.select_for_update().filter(pk=self.pk).first() if self.pk else None

    def _withdraws(self, stored: "Edition") -> bool:
        """Whether saving would withdraw the stored edition, with a reason, and change nothing else."""
        names = {field.attname for field in self._meta.fields} - {"status", "withdrawal_reason", "stamp", "version"}
        return (
            (stored.status, self.status) == (self.Status.PUBLISHED, self.Status.WITHDRAWN)
            and bool(self.withdrawal_reason)
            and all(getattr(self, name) == getattr(stored, name) for name in names)
        )

    @property
    def is_draft(self) -> bool:
        return self.status == self.Status.DRAFT

    @property
    def is_proposal(self) -> bool:
        return self.status == self.Status.PUBLISHED and self.effective_date is None

    def published_source(self) -> "Edition | None":
        """The edition that it was started from, by way of any drafts."""
        source = self.based_on
        while source and source.is_draft:
            source = source.based_on
        return source

    def starts(self, renewal: bool = False) -> date | None:
        if renewal and self.effective_date and self.renewal_date:
            return self.renewal_date
        return self.effective_date


@contextmanager
def changing(edition_id: int) -> Iterator[None]:
    """Wrap any write to an edition's contents. It holds off a publish until the write is done."""
    with transaction.atomic():
        if not Edition.objects.filter(pk=edition_id, status=Edition.Status.DRAFT).update(stamp=uuid.uuid4()):
            raise EditionLocked("A published edition cannot be changed. Start a draft from it.")
        yield


class EditionPart(Versioned):
    edition = models.ForeignKey(Edition, models.CASCADE, related_name="%(class)ss")

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        with changing(self.edition_id):
            if type(self)._default_manager.filter(pk=self.pk).exclude(edition=self.edition_id).exists():
                raise EditionLocked("It cannot move to another edition.")
            super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        with changing(self.edition_id):
            return super().delete(*args, **kwargs)


class Section(EditionPart):
    slug = slug_field(help_text="Its name in links. Keep it the same from one edition to the next.")
    title = models.CharField(max_length=300)
    parent = models.ForeignKey("self", models.RESTRICT, null=True, blank=True, related_name="children")
    position = models.PositiveIntegerField(default=0)
    body = models.TextField(blank=True)
    keywords = models.TextField(blank=True, help_text="More words that search finds it by.")
    defines = models.TextField(blank=True, help_text="Terms that link here from other sections, one a line.")
    source = models.JSONField(null=True, blank=True, editable=False)  # its pages in an imported PDF
    history = HistoricalRecords()

    class Meta:
        ordering = ["position", "slug"]
        constraints = [models.UniqueConstraint(fields=["edition", "slug"], name="one_section_a_slug")]

    def __str__(self) -> str:
        return self.title

    def clean(self) -> None:
        above = self.parent
        if above and above.edition_id != self.edition_id:
            raise ValidationError({"parent": "The parent must be in the same edition."})
        while above:
            if above.pk == self.pk:
                raise ValidationError({"parent": "A section cannot stand under itself."})
            above = above.parent

    @property
    def terms(self) -> list[str]:
        return [term.strip() for term in self.defines.splitlines() if term.strip()]


class Table(EditionPart):
    """Columns and rows are one record, so that a table is versioned, compared and reverted as a whole."""

    class Role(models.TextChoices):
        CLASSES = "classes"
        RATE_GROUPS = "rate_groups", "Rate groups"
        TERRITORIES = "territories"
        ENDORSEMENTS = "endorsements"
        CONVICTIONS = "convictions"

    slug = slug_field(help_text="Its name in links and formulas.")
    title = models.CharField(max_length=300)
    description = models.TextField(blank=True)
    position = models.PositiveIntegerField(default=0)
    role = models.CharField(max_length=20, choices=Role, blank=True, help_text="Puts it in the brokers' lookups.")
    rate_page = models.BooleanField(default=False, help_text="Print it with the rate pages.")
    columns = models.JSONField(default=list)
    across = models.JSONField(default=list, blank=True)
    rows = models.JSONField(default=list, blank=True)
    source = models.JSONField(null=True, blank=True, editable=False)  # where it stands in an imported PDF
    history = HistoricalRecords()

    class Meta:
        ordering = ["position", "slug"]
        constraints = [models.UniqueConstraint(fields=["edition", "slug"], name="one_table_a_slug")]

    def __str__(self) -> str:
        return self.title

    def grid(self) -> Grid:
        """The stored cells. Generated columns are filled only in an edition's Content."""
        columns = [Column.model_validate(column) for column in self.columns]
        rows = [dict(row) for row in self.rows] if any(column.formula for column in columns) else self.rows
        return Grid(self.slug, self.title, columns, rows, self.across, self.role)


class PendingRows(models.Model):
    """Uploaded or pasted rows that wait to be confirmed. They are kept here so that any server can finish the job."""

    token = models.UUIDField(primary_key=True, default=uuid.uuid4)
    edition = models.ForeignKey(Edition, models.CASCADE, related_name="+")
    table = models.ForeignKey(Table, models.CASCADE, null=True, related_name="+")  # empty for a new table
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    created = models.DateTimeField(auto_now_add=True)
    file_name = models.CharField(max_length=200, blank=True)  # empty for a paste
    replaces = models.BooleanField(default=False)
    contents = models.JSONField()

    class Meta:
        default_permissions = ()
        verbose_name_plural = "pending rows"

    def __str__(self) -> str:
        return self.file_name or "Pasted rows"


class SourceNote(EditionPart):
    section = models.ForeignKey(Section, models.CASCADE, null=True, blank=True, related_name="notes")
    heading = models.CharField(max_length=300, blank=True, help_text="The heading of the section that it is about.")
    table = models.ForeignKey(Table, models.CASCADE, null=True, blank=True, related_name="notes")
    row = models.JSONField(default=list, blank=True, help_text="The keys of the table's row.")
    column = models.CharField(max_length=80, blank=True)
    printed = models.TextField("the document prints", blank=True)
    stored = models.TextField("this manual has", blank=True)
    reason = models.TextField()
    history = HistoricalRecords()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"Note on {self.section or self.table}"

    def clean(self) -> None:
        subjects = [subject for subject in (self.section, self.table) if subject]
        if len(subjects) != 1 or subjects[0].edition_id != self.edition_id:
            raise ValidationError("A note is about one section or one table of its own edition.")


class Synonym(Versioned):
    manual = models.ForeignKey(
        Manual, models.CASCADE, null=True, blank=True, related_name="synonyms", help_text="Empty for every manual."
    )
    terms = models.CharField(max_length=500, help_text="Terms that search treats alike, with commas between them.")
    history = HistoricalRecords()

    class Meta:
        ordering = ["terms", "pk"]

    def __str__(self) -> str:
        return self.terms


class UploadedDocument(models.Model):
    """A file between its preview and its import. In the database, since another server may do the import."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    name = models.CharField(max_length=255)
    data = models.BinaryField()
    uploaded_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.name
