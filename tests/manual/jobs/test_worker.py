"""Real workers, on a site of their own."""

import os
import signal
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from django_tasks_db.models import DBTaskResult

from manual.jobs import Job, ask, worker
from manual.jobs.models import JobRun
from tests.manual.jobs import tasks
from tests.ratebook.inside import inside


def until(job, reached):
    deadline = time.monotonic() + 120
    while not reached(state := ask(job)):
        assert state.name != "failed" and time.monotonic() < deadline, state
        time.sleep(0.05)
    return state


def result_of(job):
    return until(job, lambda state: state.name == "done").result


def failure_of(job):
    return until(job, lambda state: state.name == "failed").message


def held(folder, name, **options):
    return Job(tasks.held, {"folder": folder, "name": name}, **options)


def runs_of(folder, name, at_least=1):
    """The ids of the processes that have run it."""
    path, deadline = Path(folder, name), time.monotonic() + 120
    while not path.exists() or len(path.read_text().split()) < at_least:
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return [int(pid) for pid in path.read_text().split()]


def fill_the_long_lane(folder):
    running = [held(folder, str(number)) for number in range(worker.JOBS_AT_ONCE["long"])]
    with ThreadPoolExecutor(6) as pool:
        list(pool.map(ask, running * 6))
    for job in running:
        assert until(job, lambda state: state.percent == 40).message == "Holding"
    assert ask(last := held(folder, "last")).name == "waiting"
    for lane in ("short", "printing"):
        assert result_of(Job(tasks.echo, {"name": lane}, lane=lane)) == lane.encode()
    assert ask(last).name == "waiting"

    os.kill(runs_of(folder, "1")[0], signal.SIGKILL)
    Path(folder, "go").touch()
    runs_of(folder, "last")  # though nobody is asking for it
    assert [result_of(job) for job in running] == [b"0", b"1"]
    assert [len(runs_of(folder, name)) for name in "01"] == [1, 2]


def test_a_job_runs_once_waits_only_in_its_lane_and_runs_again_if_killed(small, tmp_path):
    inside(small, fill_the_long_lane, tmp_path)


def meet_the_limits(folder):
    assert "time limit of 1 seconds" in failure_of(held(folder, "slow", seconds=1))
    if sys.platform == "linux":
        assert "more than its 2 GB" in failure_of(Job(tasks.hoard, {}))
    scratch, deadline = Path(result_of(Job(tasks.litter, {})).decode()), time.monotonic() + 60
    while scratch.exists():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def test_a_job_keeps_to_its_time_and_memory_and_leaves_no_files(small, tmp_path):
    inside(small, meet_the_limits, tmp_path)


def stop_the_worker(folder, how):
    until(job := held(folder, "job"), lambda state: state.percent == 40)
    [child] = runs_of(folder, "job")
    its_worker = int(Path(f"/proc/{child}/stat").read_text().split()[3])
    assert b"ratebook\0worker\0" in Path(f"/proc/{its_worker}/cmdline").read_bytes()
    os.kill(its_worker, signal.Signals[how])
    if how == "SIGKILL":
        JobRun.objects.update(heard_at="2000-01-01T00:00Z")  # rather than wait for the silence to be noticed
        DBTaskResult.objects.update(started_at="2000-01-01T00:00Z")
    until(job, lambda state: len(runs_of(folder, "job")) == 2)
    Path(folder, "go").touch()
    assert result_of(job) == b"job"
    assert JobRun.objects.get().attempts == (2 if how == "SIGKILL" else 1)


@pytest.mark.skipif(sys.platform != "linux", reason="It finds the worker in /proc.")
@pytest.mark.parametrize("how", ["SIGTERM", "SIGKILL"])
def test_the_job_of_a_worker_that_stops_runs_again(small, tmp_path, how):
    inside(small, stop_the_worker, tmp_path, how)
