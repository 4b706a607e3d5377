"""What an edition's rate group lookup asks beside the words. The edition's own plans say."""

from manual import registry
from manual.content import Content
from manual.lookups import first_format
from manual.registry import LookupFacts


def facts_of(content: Content) -> LookupFacts:
    return content.keep("lookup facts", lambda: registry.plans.lookup_facts(content) or first_format.FACTS)


def is_first_format(content: Content) -> bool:
    return facts_of(content) is first_format.FACTS
