"""Short ways to change a draft and to reach its pages."""

from datetime import timedelta
from html import unescape

from django.utils import timezone
from django.utils.html import strip_tags

from manual.actions.publish import publish
from manual.actions.start_draft import start_draft
from manual.content import content_of
from manual.editions import visible_manual
from manual.models import Edition


def day(days):
    return timezone.localdate() + timedelta(days)


def fresh(edition):
    return Edition.objects.get(pk=edition.pk)


def content_now(edition):
    return content_of(fresh(edition))


def visible(edition):
    return visible_manual(edition.manual.slug, drafts=True)


def copy_of(user, edition, slug="copy"):
    return start_draft(user, edition.manual, slug, slug.capitalize(), edition)


def published(user, draft, effective, renewal=None):
    return publish(user, draft, fresh(draft).stamp, effective, renewal)


def edit(parts, name, /, **fields):
    """edit(draft.sections, "rules", body="…"). A function is given the present value."""
    part = parts.get(slug=name)
    for field, value in fields.items():
        setattr(part, field, value(getattr(part, field)) if callable(value) else value)
    part.save()


def set_cells(draft, table, where, **cells):
    def changed(rows):
        assert any(where.items() <= row.items() for row in rows)
        return [row | cells if where.items() <= row.items() else row for row in rows]

    edit(draft.tables, table, rows=changed)


def url(edition, page="change"):
    return f"/admin/manual/edition/{edition.pk}/{page}/"


def words(response):
    return " ".join(unescape(strip_tags(response.text.replace("</t", " </t"))).split())
