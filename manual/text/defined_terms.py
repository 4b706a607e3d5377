"""Finds the defined terms in a section's text."""

import re

from django.utils.text import slugify

from manual.content import Content
from manual.text import syntax


class Terms:
    def __init__(self, content: Content) -> None:
        self.definitions: dict[str, str] = {}  # term in lower case: section or section#heading
        for slug, node in content.nodes.items():
            for term in node.section.terms:
                anchor = slugify(term) if slugify(term) in syntax.headings(content, slug) else ""
                self.definitions.setdefault(term.lower(), f"{slug}#{anchor}".rstrip("#"))
        longest_first = "|".join(map(re.escape, sorted(self.definitions, key=len, reverse=True))) or "(?!)"
        self.pattern = re.compile(rf"(?<![\w-])({longest_first})(?:e?s)?(?![\w-])", re.IGNORECASE)


def terms_of(content: Content) -> Terms:
    return content.keep("terms", lambda: Terms(content))
