"""Filters that give a template the URLs of an edition's pages, sections and tables."""

from django import template

from manual.links import Links

register = template.Library()


@register.filter
def page(links: Links, path: str = "") -> str:
    """{{ reading.links|page:"errata/" }}"""
    return links.page(path)


@register.filter
def section(links: Links, reference: str) -> str:
    return links.section(reference)


@register.filter
def table(links: Links, slug: str) -> str:
    return links.table(slug)
