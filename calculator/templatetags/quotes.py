import uuid
from typing import Any

from django import template
from django.urls import reverse
from django.utils.html import format_html

from calculator.form.prefill import QUOTE, VEHICLE
from calculator.form.views import Page
from calculator.quotes.policies import takes_vehicles
from calculator.quotes.views.shared import as_key

register = template.Library()


@register.simple_tag
def once() -> str:
    """Lets a view tell a double click from two requests."""
    return format_html('<input type="hidden" name="once" value="{}">', uuid.uuid4())


@register.simple_tag
def brokering(page: Page) -> dict[str, Any]:
    """Where the calculator's answers can go next."""
    key = as_key(page.kept.get(QUOTE))
    return {
        "save": page.address("save/"),
        "add": page.address("add/") if takes_vehicles(page.quote.plan) else "",
        "open_quote": reverse("open-quote", args=[key]) if key else "",
        "editing": VEHICLE in page.kept,
        "fleet": page.reading.links.page(f"calculators/{page.quote.slug}/fleet/"),
    }
