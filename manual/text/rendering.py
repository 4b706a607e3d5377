"""Renders a section as HTML. Printing subclasses the parts that differ on paper."""

from django.template.loader import render_to_string
from django.utils.html import escape, format_html
from django.utils.safestring import SafeString, mark_safe
from django.utils.text import slugify
from markdown_it.token import Token

from cells.grid import Grid, Row
from manual.content import Content
from manual.links import Links
from manual.models import Section, SourceNote
from manual.tables.layout import lay_out
from manual.tables.rendering import TableHtml
from manual.text import syntax
from manual.text.defined_terms import terms_of

EMBEDDED_LINES = 120  # a longer table shows its start, and a link to the rest
EMBEDDED_ROWS = 5000


def _html(text: str, kind: str = "html_inline") -> Token:
    return Token(kind, "", 0, content=text)


def broken_badge(error: syntax.BrokenReference) -> str:
    """A broken reference is never silent."""
    return format_html(' <span class="badge invalid">Broken reference: {}</span>', error)


class SectionHtml:
    def __init__(self, content: Content, links: Links, section: Section) -> None:
        """The section need not be saved, so that an editor can preview it."""
        self.content, self.links, self.section = content, links, section
        self.linked_terms: set[str] = set()

    def render(self) -> SafeString:
        tokens = syntax.parse(self.section.body)
        notes = self._notes_by_anchor(tokens)
        out: list[Token] = []
        anchor = ""
        for i, token in enumerate(tokens):
            if token.type == "heading_open":
                if anchor:  # a heading's notes end its text
                    out += [_html(self.note(note), "html_block") for note in notes.pop(anchor, [])]
                anchor = token.meta["anchor"]
                token.attrs["id"] = self.links.heading_id(self.section.slug, anchor)
                token.tag = tokens[i + 2].tag = self.heading_tag(int(token.tag[1]))
            elif token.type == "inline":
                heading = tokens[i - 1].type == "heading_open"
                token.children = self._inline(token.children or [], terms=not heading)
                if heading:
                    token.children.append(_html(self.heading_link(anchor)))
            elif token.type == "embed":
                token = _html(self._embed(token.content), "html_block")
            elif token.type in ("th_open", "td_open") and "style" in token.attrs:
                style = str(token.attrs.pop("style"))  # the content policy forbids an inline style
                token.attrs["class"] = "figure" if "right" in style else ""
            elif token.type == "table_open":
                token = _html('<div class="scroll" tabindex="0"><table class="grid prose">', "html_block")
            elif token.type == "table_close":
                token = _html("</table></div>", "html_block")
            out.append(token)
        out += [_html(self.note(note), "html_block") for waiting in notes.values() for note in waiting]
        return mark_safe(syntax.markdown.renderer.render(out, syntax.markdown.options, {}))

    def _notes_by_anchor(self, tokens: list[Token]) -> dict[str, list[SourceNote]]:
        """A note whose heading the text lacks is about the whole section, and has the empty anchor."""
        if not self.section.pk:
            return {}
        anchors = {token.meta["anchor"] for token in tokens if token.type == "heading_open"}
        notes: dict[str, list[SourceNote]] = {}
        for note in self.content.section_notes(self.section):
            anchor = slugify(note.heading)
            notes.setdefault(anchor if anchor in anchors else "", []).append(note)
        return notes

    def heading_tag(self, level: int) -> str:
        return f"h{max(level, 2)}"

    def heading_link(self, anchor: str) -> str:
        return format_html(' <a class="anchor" href="#{}" aria-label="Link to this heading">#</a>', anchor)

    def note(self, note: SourceNote) -> str:
        return render_to_string("manual/_note.html", {"note": note})

    def table(self, grid: Grid, rows: list[Row]) -> str:
        layout = lay_out(grid, rows[:EMBEDDED_ROWS])
        cut = len(layout.lines) > EMBEDDED_LINES or len(rows) > EMBEDDED_ROWS
        if cut:
            del layout.lines[EMBEDDED_LINES // 6 :]
        shown = {id(spot.row) for line in layout.lines for spot in line.stub + line.spots}
        notes = self.content.table_notes(grid.slug)
        context = {
            "table": self.content.tables[grid.slug],
            "url": self.links.table(grid.slug),
            "html": TableHtml(self.content, self.links, grid).table(layout),
            "notes": [note for note in notes if not note.row or id(grid.find_stored(note.row)) in shown],
            "all_rows": f"{len(rows):,}" if cut else "",
        }
        return render_to_string("manual/_embed.html", context)

    def _embed(self, text: str) -> str:
        try:
            grid, filters = syntax.resolve_embed(self.content, text)
        except syntax.BrokenReference as error:
            return f"<p>{broken_badge(error)}</p>"
        return self.table(grid, grid.matching(filters))

    def _inline(self, tokens: list[Token], *, terms: bool) -> list[Token]:
        out = []
        in_link = False
        after_link = ""
        for token in tokens:
            if token.type == "link_open":
                in_link = True
                after_link = self._link(token)
            elif token.type == "link_close":
                in_link = False
                token = _html("</a>" + after_link)
            elif token.type == "cell":
                token = _html(self._cell(token.content, linked=not in_link))
            elif token.type == "text" and terms and not in_link:
                token = _html(self._with_terms(token.content))
            out.append(token)
        return out

    def _link(self, token: Token) -> str:
        """Gives the link its URL. Returns the warning that follows a broken one."""
        href = str(token.attrs["href"])
        link = syntax.LINK.fullmatch(f"section:{self.section.slug}{href}" if href.startswith("#") else href)
        if link:
            try:
                syntax.check_link(self.content, link[1], link[2])
            except syntax.BrokenReference as error:
                del token.attrs["href"]
                return broken_badge(error)
            token.attrs["href"] = self.links.part(link[1], link[2])
        return ""

    def _cell(self, text: str, *, linked: bool) -> str:
        try:
            grid, row, column = syntax.resolve_cell(self.content, text)
        except syntax.BrokenReference as error:
            return broken_badge(error)
        figure = escape(grid.show(row, column))
        if not linked:
            return figure
        return format_html('<a class="cell" href="{}">{}</a>', self.links.cell(grid, row, column), figure)

    def _with_terms(self, text: str) -> str:
        """Links the first use of each term that another section defines."""
        terms = terms_of(self.content)
        pieces = []
        done = 0
        for match in terms.pattern.finditer(text):
            definition = terms.definitions.get(match[1].lower(), "")
            if definition.partition("#")[0] not in ("", self.section.slug) and definition not in self.linked_terms:
                self.linked_terms.add(definition)
                link = format_html('<a class="term" href="{}">{}</a>', self.links.section(definition), match[0])
                pieces += [escape(text[done : match.start()]), link]
                done = match.end()
        return "".join([*pieces, escape(text[done:])])
