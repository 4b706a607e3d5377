"""The queue, with its jobs run inside the test. test_worker.py runs real workers."""

import subprocess
import sys
from datetime import timedelta

import pytest
from django.contrib.auth.models import AnonymousUser
from django.http import HttpResponse
from django.utils import timezone
from django_tasks_db.models import DBTaskResult

from manual.jobs import Job, ask, queue, respond
from manual.jobs.models import JobRun
from manual.jobs.running import perform
from manual.printing.preprinting import RatePagesAhead
from tests.manual.jobs import tasks

pytestmark = pytest.mark.django_db


def echo(name, **options):
    return Job(tasks.echo, {"name": name}, **options)


def get(rf, job, query="", address="127.0.0.1"):
    request = rf.get(f"/thing.pdf?edition=x&{query}", REMOTE_ADDR=address)
    request.user = AnonymousUser()
    return respond(request, job, HttpResponse, title="Thing", download=True)


def in_queue():
    return [JobRun.objects.get(ticket=entry.pk).key for entry in DBTaskResult.objects.ready()]


def test_its_public_names_import_before_django_is_set_up():
    subprocess.run([sys.executable, "-c", "from manual.jobs import *"], check=True)


def test_a_failure_shows_its_cause_until_it_is_tried_again(rf, tmp_path, inline_jobs):
    job = Job(tasks.needs, {"path": str(tmp_path / "file")})
    failed = get(rf, job)
    assert failed.status_code == 503 and "The &lt;file&gt; is missing." in failed.text and "_job=retry" in failed.text
    (tmp_path / "file").touch()
    assert "is missing" in get(rf, job).text
    assert get(rf, job, "_job=retry").url == "/thing.pdf?edition=x&_job=watch"
    assert "unexpected fault" in get(rf, job, "_job=watch").text
    (tmp_path / "file").write_text("x")
    get(rf, job, "_job=retry")
    assert get(rf, job, "_job=watch")["Refresh"] == "0; url=/thing.pdf?edition=x"
    assert get(rf, job).content == b"1"


def test_the_progress_page_reloads_itself(rf):
    ask(echo("ahead"))
    response = get(rf, echo("mine"))
    assert (response.status_code, response["Refresh"]) == (202, "1; url=/thing.pdf?edition=x&_job=watch")
    assert "Waiting for other jobs" in response.text


def test_one_person_cannot_fill_the_queue_or_go_before_anothers_first_job(rf):
    statuses = [get(rf, echo(str(number))).status_code for number in range(queue.JOBS_EACH + 1)]
    assert statuses == [202] * queue.JOBS_EACH + [429]
    assert get(rf, echo("0")).status_code == 202
    assert get(rf, echo("short", lane="short")).status_code == 202
    assert get(rf, echo("theirs"), address="127.0.0.2").status_code == 202
    assert in_queue().index(echo("theirs").key) < in_queue().index(echo("1").key)


def test_the_results_used_longest_ago_are_dropped(inline_jobs, monkeypatch):
    monkeypatch.setattr(queue, "KEPT_RESULTS", 2)
    for hours, name in [(2, "a"), (1, "b")]:
        ask(echo(name))
        JobRun.objects.filter(pk=echo(name).key).update(heard_at=timezone.now() - timedelta(hours=hours))
    ask(echo("a"))
    ask(echo("c"))
    queue.prune()
    assert {bytes(run.result) for run in JobRun.objects.all()} == {b"a", b"c"}


def test_a_finished_job_keeps_none_of_its_arguments(inline_jobs):
    ask(echo("a client's name"))
    assert JobRun.objects.get().order == ""


def lose_worker():
    long_ago = timezone.now() - queue.SILENCE
    DBTaskResult.objects.update(status="RUNNING", started_at=long_ago)
    JobRun.objects.update(state="running", heard_at=long_ago)
    queue.requeue_lost()


def test_a_lost_job_is_queued_again_and_its_old_worker_is_ignored():
    ask(job := echo("a"))
    old = str(JobRun.objects.get().ticket)
    lose_worker()
    assert in_queue() == [job.key]
    perform(job.key, old)
    assert ask(job).name == "waiting" and not queue.report(old, 50, "Still here")
    perform(job.key, str(JobRun.objects.get().ticket))
    assert ask(job).result == b"a"


def test_a_job_that_has_only_waited_long_is_not_taken_for_lost():
    ask(echo("a"))
    JobRun.objects.update(heard_at=timezone.now() - timedelta(hours=1))
    queue.requeue_lost()
    assert JobRun.objects.get().attempts == 1


def test_a_job_that_keeps_dying_is_given_up():
    ask(job := echo("a"))
    for _ in range(queue.ATTEMPTS):
        lose_worker()
    assert (ask(job).name, ask(job).message) == ("failed", queue.STOPPED)
    assert ask(job, retry=True).name == "waiting"


def test_rate_pages_are_queued_ahead_once_and_move_up_when_someone_asks(client, sample):
    ahead = RatePagesAhead()
    ahead.queue_new()
    ahead.queue_new()
    queued = in_queue()
    assert len(queued) == len(set(queued)) > 1
    assert client.get("/manuals/prairie-farm/rate-pages.pdf").status_code == 202
    assert sorted(in_queue()) == sorted(queued)
    first = JobRun.objects.get(pk=in_queue()[0])
    assert str(sample.stamp) in first.order
    perform(first.key, str(first.ticket))
    assert client.get("/manuals/prairie-farm/rate-pages.pdf").content.startswith(b"%PDF")
