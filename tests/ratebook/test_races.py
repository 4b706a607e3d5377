"""Two people press Save at the same moment, each on a connection of their own."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier
from types import SimpleNamespace

from django.db import connection

from calculator.plans.admin.frame import rows_url
from manual.models import Edition
from tests.manual.admin.pages import fresh, page_of, visit
from tests.ratebook.inside import inside
from tests.ratebook.stock import client_of

WAITS = ("BEGIN", "FOR UPDATE", "UPDATE ")


def at_once(pages, edits):
    """Neither takes its first lock until the other is about to, so each has done all that it does unlocked."""
    line = Barrier(2)

    def send(page, edit):
        waited = False

        def wait(execute, sql, *details):
            nonlocal waited
            if not waited and any(words in sql for words in WAITS):
                waited = True
                line.wait(60)
            return execute(sql, *details)

        try:
            with connection.execute_wrapper(wait):
                return page.submit(**edit)
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as pool:
        return list(pool.map(send, pages, edits))


def race_every_form():
    draft = Edition.objects.get(slug="next")
    users = [SimpleNamespace(client=client_of(name)) for name in ("admin", "zoë")]
    section, table, plan = draft.sections.get(slug="rules"), draft.tables.get(slug="liability"), draft.plans.get()
    typed = ["7001", "7002"]
    for part, field, open_form, stored in [
        (section, "title", lambda user: page_of(user, section), lambda now: now.title),
        (table, "title", lambda user: page_of(user, table), lambda now: now.title),
        (table, "0.premium", lambda user: page_of(user, table, "rows"), lambda now: now.rows[0]["premium"]),
        (
            plan,
            "label",
            lambda user: visit(user, rows_url(plan, "steps", "edit", 1)),
            lambda now: now.steps[0]["label"],
        ),
    ]:
        version = fresh(part).version
        pages = at_once([open_form(user) for user in users], [{field: text} for text in typed])
        loser = 1 - typed.index(stored(fresh(part)))
        assert fresh(part).version == version + 1, field
        assert "nothing was saved" not in pages[1 - loser].text, field
        assert pages[loser].value(field) == typed[loser] and 'name="save_over"' in pages[loser].html, field
        typed = [f"{text}0" for text in typed]


def test_of_two_simultaneous_saves_one_wins_and_the_other_gets_its_form_back(small):
    inside(small, race_every_form)
