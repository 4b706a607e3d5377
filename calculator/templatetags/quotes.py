"""Template tags for the calculator and the pages of quotes."""

import uuid

from django import template
from django.template import Context
from django.utils.html import format_html

from calculator.form.answers_in_urls import ANSWERS, Address

register = template.Library()
HIDDEN = '<input type="hidden" name="{}" value="{}">'


@register.filter
def first_and_more(sentences: list[str]) -> str:
    first, more = sentences[0].rstrip("."), len(sentences) - 1
    return f"{first}, and {more} more" if more else first


@register.simple_tag
def once() -> str:
    """Lets a view tell a double click from two requests."""
    return format_html(HIDDEN, "once", uuid.uuid4())


@register.simple_tag(takes_context=True)
def posted_answers(context: Context, address: Address) -> str:
    """The hidden fields of a form that posts to this address."""
    token = format_html(HIDDEN, "csrfmiddlewaretoken", context["csrf_token"])
    answers = format_html(HIDDEN, ANSWERS, address.posted) if address.posted else ""
    return format_html("{}{}{}", token, once(), answers)


@register.simple_tag(takes_context=True)
def go(context: Context, address: Address, label: str, id: str = "", style: str = "", unseen: str = "") -> str:
    """A link that looks like a button, or a real button when the answers must be posted."""
    attributes = format_html('class="button {}"', style)
    if id:
        attributes = format_html('id="{}" {}', id, attributes)
    if unseen:
        label = format_html('{}<span class="unseen"> {}</span>', label, unseen)
    if not address.posted:
        return format_html('<a {} href="{}">{}</a>', attributes, address.url, label)
    fields = posted_answers(context, address)
    markup = '<form method="post" action="{}">{}<button {}>{}</button></form>'
    return format_html(markup, address.url, fields, attributes, label)
