"""Finds the defined terms in a section's text."""

import re

from django.utils.text import slugify

from manual.content import Content
from manual.text import syntax

NEVER_MATCHES = "(?!)"


class Terms:
    def __init__(self, content: Content) -> None:
        self.definitions: dict[str, str] = {}  # term in lower case: section or section#heading
        for slug, node in content.nodes.items():
            for term in node.section.terms:
                anchor = slugify(term)
                has_heading = anchor in syntax.headings(content, slug)
                self.definitions.setdefault(term.lower(), f"{slug}#{anchor}" if has_heading else slug)
        longest_first = sorted(self.definitions, key=len, reverse=True)
        any_term = "|".join(map(re.escape, longest_first)) if longest_first else NEVER_MATCHES
        self.pattern = re.compile(rf"(?<![\w-])({any_term})(?:e?s)?(?![\w-])", re.IGNORECASE)


def terms_of(content: Content) -> Terms:
    return content.keep("terms", lambda: Terms(content))
