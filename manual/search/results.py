"""One search result, with the answer itself when it is a table's row."""

from dataclasses import dataclass
from functools import lru_cache
from html import escape

from django.utils.safestring import SafeString, mark_safe

from cells.grid import Grid, Row
from manual.content import Content
from manual.links import Links, cell_id
from manual.lookups.answers import Answer, Vehicle, answer_of, rule_of
from manual.lookups.facts import facts_of
from manual.lookups.rate_groups import group_by_price, group_in, price_table, year_columns
from manual.reading import LOOKUPS, Reading
from manual.registry import Action
from manual.search.index import Entry
from manual.search.rows import position_of
from manual.search.snippets import Marked, Marker
from manual.search.words import terms

KEPT_ANSWERS = 1024
YEARS_SHOWN = 6


@dataclass
class Result:
    kind: str
    title: Marked
    snippet: Marked
    url: str
    reading: Reading
    place: str  # the table or the part of the manual that it is in
    answer: Answer | None = None
    rule: Action | None = None
    more: Action | None = None

    def html(self) -> SafeString:
        """Written here and not in a template, which would take longer than the search."""
        said = ""
        if answer := self.answer:
            said = "".join(
                f"<span>{escape(label)} <strong>{escape(text)}</strong></span>" for label, text in answer.values
            )
            if answer.status:
                said += f'<span class="badge {escape(answer.status)}">{answer.status_words}</span>'
            said += "".join(_link(action, "button small") for action in answer.actions)
        reading = self.reading
        place = [escape(reading.manual.title), escape(self.place), *map(_link, filter(None, [self.rule, self.more]))]
        if reading.standing != "current":
            place.append(f'<span class="badge {reading.standing}">{reading.standing_words}</span>')
        lines = {"said": said, "snippet": self.snippet.html(), "place": " · ".join(filter(None, place))}
        below = "".join(f'<p class="{name}">{line}</p>' for name, line in lines.items() if line)
        return mark_safe(f'<li><a class="title" href="{escape(self.url)}">{self.title.html()}</a>{below}</li>')


def _link(action: Action, style: str = "") -> str:
    return f'<a class="{style}" href="{escape(action.url)}">{escape(action.label)}</a>'


KINDS = {
    "classes": "class",
    "rate_groups": "rate_group",
    "territories": "territory",
    "endorsements": "endorsement",
    "convictions": "conviction",
}


def result_of(reading: Reading, entry: Entry, marker: Marker, vehicle: Vehicle, more_like: str) -> Result:
    """`more_like` is the query, when the result should link to the other rows of its table that match."""
    content, links = reading.content, reading.links
    if entry.row is not None:
        grid = content.grids[entry.slug]
        answers = content.keep(("results", links.page()), lambda: RowResults(content, links))
        answer, text, url, rule = answers.of(grid.slug, position_of(content, grid, entry.row), vehicle)
        if grid.role == "rate_groups":
            answer, text = _with_referrals(content, vehicle, answer, text)
        more = Action(f"More in {grid.title}", links.page(_path(grid), q=more_like)) if more_like else None
        kind, title = KINDS.get(grid.role, "row"), marker.whole(answer.title)
        return Result(kind, title, marker.snippet(text), url, reading, grid.title, answer, rule, more)
    title_text, url, place = entry.title, links.page(), "Manual"
    if entry.kind == "section":
        node = content.nodes[entry.slug]
        url, place = links.section(f"{entry.slug}#{entry.anchor}"), node.parent.section.title if node.parent else ""
        title_text = f"{node.section.title} › {entry.title}" if entry.anchor else entry.title
    elif entry.kind == "table":
        url, place = links.table(entry.slug), "Table"
    elif entry.kind == "calculator":
        url, place = links.plan(entry.slug), "Calculator"
    return Result(entry.kind, marker.whole(title_text), marker.snippet(entry.text), url, reading, place)


def by_list_price(reading: Reading, query: str, vehicle: Vehicle) -> Result | None:
    """The way to a rate group for a vehicle that is not listed, and the group if the query has its year and price."""
    content, links = reading.content, reading.links
    grid, facts = price_table(content), facts_of(content)
    if grid is None or facts.band is None:
        return None
    group = group_by_price(content, grid, vehicle.list_price, vehicle.year)
    answer = answer_of(content, links, grid, group.row, vehicle) if group.row else None
    answer, text = _with_referrals(content, vehicle, answer or Answer("", [], "", [], []), group.how)
    title = Marked(f"{facts.prices.capitalize()} not listed? Rate it by {facts.band.words}", [])
    url = links.page(_path(grid), q=query)
    rule = rule_of(content, links, grid)
    return Result(
        KINDS[grid.role],
        title,
        Marked(text, []),
        url,
        reading,
        grid.title,
        answer,
        rule and Action("Rule", rule.url),
    )


def _with_referrals(content: Content, vehicle: Vehicle, answer: Answer, text: str) -> tuple[Answer, str]:
    """Apart from the kept answer, since a vehicle's age changes with the date."""
    referrals = vehicle.referrals(content)
    if not referrals:
        return answer, text
    status = "decline" if answer.status == "decline" else referrals[0].kind
    return answer._replace(status=status), " ".join([*(referral.message for referral in referrals), text])


class RowResults:
    """Shared between requests, so that a row's answer is worked out once."""

    def __init__(self, content: Content, links: Links) -> None:
        self.content, self.links = content, links
        self.of = lru_cache(KEPT_ANSWERS)(self._of)

    def _of(self, slug: str, position: int, vehicle: Vehicle) -> tuple[Answer, str, str, Action | None]:
        """The answer, the words under it, its address and its rule."""
        content, links, grid = self.content, self.links, self.content.grids[slug]
        row = grid.rows[position]
        answer = answer_of(content, links, grid, row, vehicle)
        codes = [grid.show(row, key.name) for key in grid.keys if key.type == "code" and key.name in row]
        # A form is known by its number, which stands before its name unless the answer has it.
        codes = [code for code in codes if code not in answer.title and not code.isdigit() and len(code) > 3]
        values = [(heading, value) for heading, value in answer.values if value not in codes]
        answer = answer._replace(title=" ".join([*codes, answer.title]), values=values)
        said = [answer.group.how] if answer.group else _groups_by_year(content, grid, row)
        said += [f"{remark.lead}. {remark.text}" if remark.lead else remark.text for remark in answer.remarks]
        url, rule = links.cell(grid, row), rule_of(content, links, grid, row)
        if own := own_section(content, grid, row):
            url, rule = links.section(own), None
        elif grid.role:
            facts = vehicle.query(content) if year_columns(grid) else {}
            url = links.page(_path(grid), row=cell_id(grid, row), **facts)
        return answer, " ".join(said), url, rule and Action("Rule", rule.url)


def own_section(content: Content, grid: Grid, row: Row) -> str:
    """The section that is about this endorsement alone. The two make one result."""
    if grid.role != "endorsements":
        return ""
    slugs = [row.get(column.name, "") for column in grid.having("section")]
    number = [term for key in grid.keys for term in terms(row.get(key.name, ""))]
    nodes = filter(None, map(content.nodes.get, slugs))
    return next((node.section.slug for node in nodes if set(number) <= set(terms(node.section.title))), "")


def _path(grid: Grid) -> str:
    return f"{LOOKUPS[grid.role][0]}/" if grid.role in LOOKUPS else f"tables/{grid.slug}/"


def _groups_by_year(content: Content, grid: Grid, row: Row) -> list[str]:
    groups = [(year, group_in(content, grid, row, year).group) for year in sorted(year_columns(grid), reverse=True)]
    listed = [f"{group} for {year}" for year, group in groups if group]
    if not listed:
        return []
    sentences = [f"Rate group {', '.join(listed[:YEARS_SHOWN])}."]
    asked = facts_of(content).column
    if len(listed) > YEARS_SHOWN and asked:
        sentences.append(f"Add the {asked.words} for an older one.")
    return sentences
