"""The table of saved quotes in My quotes."""

from datetime import datetime

import django_tables2 as tables
from django.db.models import DecimalField, QuerySet, Value
from django.db.models.fields.json import KT
from django.db.models.functions import Cast, Lower, NullIf
from django.utils import timezone
from django.utils.dateformat import format as format_date
from django.utils.html import format_html

from calculator.models import SavedQuote
from calculator.quotes.record import Heading
from calculator.quotes.sharing import saved_by

Ordered = tuple[QuerySet[SavedQuote], bool]


def _heading(saved: SavedQuote) -> Heading:
    return Heading.model_validate(saved.heading)


class SavedQuoteTable(tables.Table):
    client = tables.Column(linkify=True)
    reference = tables.Column(default="")
    calculator = tables.Column("Calculator", accessor="heading", order_by=("heading__plan_title", "-saved_at"))
    saved_at = tables.Column("Saved", initial_sort_descending=True)
    owner = tables.Column("By", empty_values=(), order_by=("owner__username", "-saved_at"))
    total = tables.Column(
        "Total", accessor="heading", attrs={"cell": {"class": "figure"}}, initial_sort_descending=True
    )

    class Meta:
        attrs = {"class": "grid lookup", "aria-label": "Saved quotes"}
        order_by = "-saved_at"
        template_name = "tables/sorted.html"
        per_page = 50
        empty_text = "No saved quote has those words."

    def render_calculator(self, record: SavedQuote) -> str:
        heading = _heading(record)
        title = heading.plan_title
        if heading.vehicle_count > 1:
            title = f"{title}, {heading.counted}"
        return format_html("{}<small>{}, {}</small>", title, heading.manual_title, heading.edition_title)

    def render_saved_at(self, value: datetime) -> str:
        return format_date(timezone.localtime(value), "j M Y, H:i")

    def render_owner(self, record: SavedQuote) -> str:
        return format_html("{}<small>{}</small>", saved_by(record), "Shared" if record.shared else "")

    def render_total(self, record: SavedQuote) -> str:
        heading = _heading(record)
        total = heading.shown_total or "—"
        if heading.status == "ok":
            return total
        return format_html('<span class="badge {}">{}</span> {}', heading.status, heading.status_words, total)

    def order_client(self, quotes: QuerySet[SavedQuote], is_descending: bool) -> Ordered:
        name = Lower("client")
        return quotes.order_by(name.desc() if is_descending else name.asc(), "-saved_at", "pk"), True

    def order_total(self, quotes: QuerySet[SavedQuote], is_descending: bool) -> Ordered:
        """A quote with no total comes last either way. SQLite reads JSON's null as the word."""
        text = NullIf(KT("heading__total"), Value("null"))
        total = Cast(text, DecimalField(max_digits=30, decimal_places=2))
        order = total.desc(nulls_last=True) if is_descending else total.asc(nulls_last=True)
        return quotes.order_by(order, "-saved_at", "pk"), True
