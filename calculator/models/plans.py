"""A plan as it is stored with its edition."""

from typing import Any

from django.core.validators import RegexValidator
from django.db import models
from simple_history.models import HistoricalRecords

from calculator.engine import PlanSpec
from cells.records import PATTERN_HELP, ROUNDING_STEP
from manual.models import EditionPart, slug_field

step_validator = RegexValidator(ROUNDING_STEP, PATTERN_HELP[ROUNDING_STEP])


class Plan(EditionPart):
    """A calculator, or a part that several share. Its rows are one record, to be versioned and reverted as a whole."""

    slug = slug_field(help_text="Its name in links, commands and the API.")
    title = models.CharField(max_length=200)
    description = models.TextField(blank=True)
    position = models.PositiveIntegerField(default=0)
    section = models.CharField(max_length=200, blank=True, help_text="The slug of the section that explains it.")
    total_label = models.CharField(max_length=100, default="Premium")
    prices = models.CharField(max_length=40, default="vehicle")
    date_input = models.CharField(max_length=80, default="effective_date", help_text="Its date picks the edition.")
    round_total = models.CharField(max_length=10, blank=True, validators=[step_validator])
    shared_part = models.BooleanField(default=False)
    includes = models.JSONField(default=list, blank=True)
    inputs = models.JSONField(default=list, blank=True)
    steps = models.JSONField(default=list, blank=True)
    rules = models.JSONField(default=list, blank=True)
    unchecked = models.JSONField("rules that it does not check", default=list, blank=True)
    examples = models.JSONField(default=list, blank=True)
    history = HistoricalRecords()

    class Meta:
        ordering = ["position", "slug"]
        constraints = [models.UniqueConstraint(fields=["edition", "slug"], name="one_plan_a_slug")]

    def __str__(self) -> str:
        return self.title

    def fields(self) -> dict[str, Any]:
        """What `read_spec` takes."""
        return {name: getattr(self, name) for name in PlanSpec.model_fields}
