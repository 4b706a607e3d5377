"""Each test kills the process after every one of an action's writes in turn, then lets it finish."""

from itertools import count

from django.core.management import call_command

from manual.models import Edition
from tests.publishing.drafting import day
from tests.running.inside import WRITE, inside, killed
from tests.running.stock import client_of, fingerprints


def kill_at_every_write(work):
    before = fingerprints()
    for nth in count(1):
        if not killed(work, WRITE, nth):
            break
        assert fingerprints() == before, f"Write {nth} stayed."
    assert nth > 3
    call_command("setup")


def kill_publishes():
    client, draft = client_of("admin"), Edition.objects.get(slug="next")
    form = {"seen": draft.stamp, "effective_date": day(30)}
    kill_at_every_write(lambda: client.post(f"/admin/manual/edition/{draft.pk}/publish/", form))
    assert Edition.objects.get(slug="next").status == "published"


def test_a_killed_publish_leaves_the_draft_as_it_was(small):
    inside(small, kill_publishes)
