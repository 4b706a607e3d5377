"""What loading an edition needs from plans: the plans themselves, and its tables' generated columns."""

from collections.abc import Mapping
from typing import Any

from calculator.engine import fill_generated_columns
from calculator.models import Plan
from cells.grid import Grid
from manual.content import PlanLoader
from manual.models import Edition


class StoredPlans(PlanLoader):
    def read(self, edition: Edition) -> dict[str, dict[str, Any]]:
        return {plan.slug: plan.fields() for plan in Plan.objects.filter(edition=edition)}

    def fill_columns(self, grids: Mapping[str, Grid]) -> list[tuple[str, str]]:
        return fill_generated_columns(grids)
