"""Matches next year's document to the earlier edition, so that slugs, roles, column names and plans carry over."""

import re
from collections import Counter
from collections.abc import Callable, Hashable, Mapping
from typing import TypeVar

from rapidfuzz import fuzz, process

from manual.folders.format import Parts, SectionRecord
from manual.importing.blocks import gist
from manual.importing.earlier_tables import StoredTable, inherit, printed_labels
from manual.importing.names import Names

EMBED = re.compile(r"(?<=\{\{table:)[a-z0-9-]+(?=\}\})")
NUMBERING = re.compile(
    r"^(?:(?:rule|section|part|table|exhibit|article|règle) )?(?:(?:[a-z]|\d+[a-z]?) ){0,4}(?=\w{2})"
)
YEAR = re.compile(r"\b(19|20)\d\d\b")
SAME_TEXT, COMPARED_LENGTH = 85, 1000
T = TypeVar("T")
Pairs = dict[str, str]  # the earlier slug, by the new one


def follow_earlier(parts: Parts, earlier: Parts) -> Parts:
    table_pairs, section_pairs = _pair_tables(parts, earlier), _pair_sections(parts, earlier)
    tables, sections = (
        _slugs(parts.tables, earlier.tables, table_pairs),
        _slugs(parts.sections, earlier.sections, section_pairs),
    )
    followed = Parts(plans=earlier.plans)
    for slug, table in parts.tables.items():
        followed.tables[tables[slug]] = inherit(table, earlier.tables[tables[slug]]) if slug in table_pairs else table
    for slug, section in parts.sections.items():
        changes = {
            "parent": sections.get(section.parent, ""),
            "body": EMBED.sub(lambda found: tables[found[0]], section.body),
        }
        if slug in section_pairs:
            was = earlier.sections[sections[slug]]
            changes |= {"keywords": was.keywords, "defines": was.defines}  # type: ignore[dict-item]
        followed.sections[sections[slug]] = section.model_copy(update=changes)
    return followed


def _slugs(new: Mapping[str, object], old: Mapping[str, object], pairs: Pairs) -> dict[str, str]:
    """A part with no match never takes an earlier slug, or a plan would read it by chance."""
    free = Names("-", "part", 70)
    free.taken.update([*old, *new])
    return {slug: pairs.get(slug) or (free.take(slug) if slug in old else slug) for slug in new}


def _pair_alike(new: Mapping[str, T], old: Mapping[str, T], key: Callable[[T], Hashable], pairs: Pairs) -> None:
    """Those with equal keys, in order, where each side has as many. An empty key pairs nothing."""
    taken = set(pairs.values())
    new_keys = {slug: key(part) for slug, part in new.items() if slug not in pairs}
    old_keys = {slug: key(part) for slug, part in old.items() if slug not in taken}
    counts, old_counts = Counter(new_keys.values()), Counter(old_keys.values())
    waiting: dict[Hashable, list[str]] = {}
    for slug, each in old_keys.items():
        waiting.setdefault(each, []).append(slug)
    for slug, each in new_keys.items():
        if each and counts[each] == old_counts[each]:
            pairs[slug] = waiting[each].pop(0)


def _printed_title(record: SectionRecord | StoredTable) -> str:
    part = record[0] if isinstance(record, tuple) else record
    title = (part.source.title if part.source else "") or part.title
    return YEAR.sub("", gist(re.sub(r" \(\d+\)$", "", title))).strip()


def _unnumbered(record: SectionRecord | StoredTable) -> str:
    return NUMBERING.sub("", _printed_title(record))


def _pair_tables(parts: Parts, earlier: Parts) -> Pairs:
    def labels(table: StoredTable) -> frozenset[str]:
        return frozenset(printed_labels(table[0]).values())

    def labels_and_keys(table: StoredTable) -> Hashable:
        record, rows = table
        return labels(table), tuple(row.get(record.columns[0].name) for row in rows[:50])

    pairs: Pairs = {}
    new, old = parts.tables, earlier.tables
    for title in (_printed_title, _unnumbered):
        _pair_alike(new, old, lambda table, title=title: (title(table), labels(table)), pairs)  # type: ignore[misc]
        by_title = dict(pairs)
        _pair_alike(new, old, title, by_title)
        pairs |= {slug: was for slug, was in by_title.items() if labels(new[slug]) & labels(old[was])}
    # Under a new title, only a table that no other resembles.
    alike = [Counter(map(labels_and_keys, side.values())) for side in (new, old)]
    _pair_alike(new, old, lambda t: labels_and_keys(t) if all(c[labels_and_keys(t)] == 1 for c in alike) else "", pairs)
    return pairs


def _pair_sections(parts: Parts, earlier: Parts) -> Pairs:
    pairs: Pairs = {}
    for title in (_printed_title, _unnumbered):
        _pair_alike(parts.sections, earlier.sections, title, pairs)
    taken = set(pairs.values())
    texts = {slug: was.body[:COMPARED_LENGTH] for slug, was in earlier.sections.items() if slug not in taken}
    for slug, section in parts.sections.items():
        if slug not in pairs and len(section.body) > 80:
            found = process.extractOne(section.body[:COMPARED_LENGTH], texts, scorer=fuzz.ratio, score_cutoff=SAME_TEXT)
            if found:
                pairs[slug] = found[2]
                del texts[found[2]]
    return pairs
