import os
import signal
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.contrib.auth.models import AnonymousUser
from django.http import HttpResponse

from manual.jobs import Job, ask, respond, runner, store
from tests.manual.jobs import tasks


@pytest.fixture(autouse=True)
def own_folder(settings, tmp_path, monkeypatch):
    monkeypatch.setenv("DJANGO_SETTINGS_MODULE", "ratebook.settings")
    settings.RATEBOOK_HOME = tmp_path
    yield
    (tmp_path / "go").touch()


def until(job, reached):
    deadline = time.monotonic() + 120
    while not reached(state := ask(job)):
        assert state.name != "failed" and time.monotonic() < deadline, state
        time.sleep(0.02)
    return state


def test_jobs_run_once_within_the_cap_and_a_killed_one_frees_its_slot(tmp_path):
    first, second, third = (Job(tasks.held, {"folder": str(tmp_path), "name": name}) for name in "abc")
    with ThreadPoolExecutor(6) as pool:
        assert {state.name for state in pool.map(ask, [first, second] * 6)} == {"running"}
    assert ask(third).name == "waiting"
    assert until(second, lambda state: state.percent == 40).message == "Holding"

    os.kill(int((tmp_path / "b").read_text()), signal.SIGKILL)
    assert until(second, lambda state: state.name == "failed").message == runner.STOPPED
    assert ask(second, retry=True).name == "running"

    (tmp_path / "go").touch()
    assert [until(job, lambda state: state.name == "done").result for job in (first, second)] == [b"a", b"b"]
    assert ask(first).result == b"a"
    assert len((tmp_path / "a").read_text().split()) == 1


def test_a_job_stops_at_its_time_limit(tmp_path):
    job = Job(tasks.held, {"folder": str(tmp_path), "name": "slow"}, seconds=1)
    assert "time limit" in until(job, lambda state: state.name == "failed").message


def get(rf, job, query=""):
    request = rf.get(f"/thing.pdf?edition=x&{query}")
    request.user = AnonymousUser()
    return respond(request, job, HttpResponse, title="Thing", download=True)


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


def test_the_progress_page_reloads_itself(rf, monkeypatch):
    monkeypatch.setattr(runner, "JOBS_AT_ONCE", 0)
    response = get(rf, Job(tasks.needs, {"path": ""}))
    assert (response.status_code, response["Refresh"]) == (202, "1; url=/thing.pdf?edition=x&_job=watch")
    assert "Waiting for other jobs" in response.text


def test_the_results_used_longest_ago_are_dropped(tmp_path, inline_jobs, monkeypatch):
    monkeypatch.setattr(store, "KEPT_RESULTS", 2)
    (tmp_path / "go").touch()
    jobs = {name: Job(tasks.held, {"folder": str(tmp_path), "name": name}) for name in "abc"}
    for age, name in enumerate("ab"):
        ask(jobs[name])
        os.utime(store.JobFiles(store.jobs_folder(), jobs[name].key).result, (age, age))
    ask(jobs["a"])
    ask(jobs["c"])
    assert {path.read_text() for path in store.jobs_folder().glob("*.result")} == {"a", "c"}
