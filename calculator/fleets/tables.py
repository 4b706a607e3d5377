"""The table of a fleet's results."""

from collections.abc import Callable

import django_tables2 as tables
from django.db.models import F, QuerySet
from django.utils.html import format_html
from django.utils.text import capfirst

from calculator.models import FleetRow
from calculator.risk_files.pricing import COUNTED


class FleetTable(tables.Table):
    number = tables.TemplateColumn(verbose_name="Row", template_name="fleets/_row.html")
    status = tables.Column(order_by=("status", "number"))
    total = tables.Column(empty_values=(), attrs={"cell": {"class": "figure"}}, initial_sort_descending=True)

    class Meta:
        attrs = {"class": "grid fleet", "aria-label": "Results"}
        order_by = "number"
        template_name = "tables/sorted.html"
        per_page = 100

    def __init__(self, rows: QuerySet[FleetRow], calculator_url: Callable[[FleetRow], str]) -> None:
        super().__init__(rows)
        self.columns["number"].column.extra_context = lambda record: {"calculator": calculator_url(record)}

    def render_status(self, value: str) -> str:
        return format_html('<span class="badge {}">{}</span>', value, capfirst(COUNTED[value]))

    def render_total(self, record: FleetRow) -> str:
        return format_html("<strong>{}</strong>", record.shown["total"] or "—")

    def order_total(self, rows: QuerySet[FleetRow], is_descending: bool) -> tuple[QuerySet[FleetRow], bool]:
        """A row with no total comes last either way."""
        order = F("total").desc(nulls_last=True) if is_descending else F("total").asc(nulls_last=True)
        return rows.order_by(order, "number"), True
