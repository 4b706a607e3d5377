"""Puts jobs in the queue and says how they stand.

django-tasks keeps the queue and hands each entry to one worker. It does not notice a worker that dies, so a
worker reports on its jobs, and `requeue_lost` queues again those that it has stopped reporting on.
"""

from contextlib import suppress
from datetime import timedelta
from typing import Any

from django.db import DatabaseError, transaction
from django.db.models import Q, QuerySet
from django.utils import timezone
from django_tasks import task
from django_tasks_db.models import DBTaskResult

from manual.jobs import local_worker
from manual.jobs.job import Job, State
from manual.jobs.models import JobRun
from manual.jobs.running import perform

JOBS_EACH = 5  # that one person may have waiting or running in a lane
ATTEMPTS = 3
SILENCE = timedelta(seconds=15)  # then a job's worker is taken for dead
FAILURE_KEPT = timedelta(minutes=10)  # then the next request tries again by itself
USE_NOTED_EVERY = timedelta(minutes=10)  # so that a much-read result is not a write each time
KEPT_RESULTS = 300
KEPT_BYTES = 250 * 2**20
IN_SPARE_TIME = -100  # the priority of a job that nobody is waiting for

WAITING = "Waiting for other jobs to finish"
STOPPED = "The job kept stopping before it finished. The server may be short of memory. Ask for less at a time."
TOO_MANY = f"You already have {JOBS_EACH} jobs waiting or running. Try again when one has finished."


@task(queue_name="long", takes_context=True)
def run_job(context: Any, key: str) -> None:
    perform(key, context.task_result.id)


def ask(job: Job, *, retry: bool = False, asker: str = "", in_spare_time: bool = False) -> State:
    run = JobRun.objects.filter(pk=job.key).defer("order").first()
    if run is None or _should_run_again(run, retry):
        ahead = _unfinished().filter(asker=asker, lane=job.lane).count() if asker else 0
        if ahead >= JOBS_EACH:
            return State("failed", TOO_MANY, refused=True)
        # Everyone's first job goes before anyone's second.
        _add(job, asker, IN_SPARE_TIME if in_spare_time else -ahead)
    elif run.state == "waiting":
        if asker and not run.asker:
            JobRun.objects.filter(pk=run.pk).update(asker=asker)
            DBTaskResult.objects.filter(pk=str(run.ticket)).update(priority=0)
    else:
        return _state_of(run)
    if not in_spare_time:
        local_worker.start()
    run = JobRun.objects.filter(pk=job.key).defer("order").first()
    return _state_of(run) if run else State("waiting", WAITING)


def _should_run_again(run: JobRun, retry: bool) -> bool:
    return run.state == "failed" and (retry or timezone.now() - run.heard_at > FAILURE_KEPT)


def _state_of(run: JobRun) -> State:
    if run.state == "waiting":
        return State("waiting", WAITING if _unfinished().filter(lane=run.lane).count() > 1 else "Starting")
    if run.state == "failed":
        return State("failed", run.message)
    if run.state == "running":
        local_worker.start()  # if its worker has died, another must notice
        return State("running", run.message, run.percent)
    if timezone.now() - run.heard_at > USE_NOTED_EVERY:
        with suppress(DatabaseError):  # a full disk is no reason to hold back what is made
            JobRun.objects.filter(pk=run.pk).update(heard_at=timezone.now())
    return State("done", percent=100, result=bytes(run.result))


def _unfinished() -> QuerySet[JobRun]:
    return JobRun.objects.filter(state__in=JobRun.UNFINISHED)


@transaction.atomic
def _add(job: Job, asker: str, priority: int) -> None:
    JobRun.objects.filter(pk=job.key, state="failed").delete()
    fields = {"order": job.order.decode(), "lane": job.lane, "asker": asker}
    run, is_new = JobRun.objects.get_or_create(pk=job.key, defaults=fields)
    if is_new:
        _enqueue(run, priority)


def _enqueue(run: JobRun, priority: int) -> None:
    ticket = run_job.using(queue_name=run.lane, priority=priority).enqueue(run.key).id
    JobRun.objects.filter(pk=run.pk).update(
        ticket=ticket, state="waiting", percent=0, attempts=run.attempts + 1, heard_at=timezone.now()
    )


def lanes_with_work() -> list[str]:
    """The lane of each job that is waiting for a worker."""
    return list(DBTaskResult.objects.ready().order_by().values_list("queue_name", flat=True))


def report(ticket: str, percent: int, message: str) -> bool:
    """False if the job is over, or has been given to another worker."""
    running = JobRun.objects.filter(ticket=ticket, state="running")
    return bool(running.update(percent=percent, message=message, heard_at=timezone.now()))


@transaction.atomic
def requeue(ticket: str, *, its_fault: bool = True) -> None:
    """Runs an unfinished job again, unless it has used up its attempts."""
    DBTaskResult.objects.filter(pk=ticket).delete()
    for run in _unfinished().filter(ticket=ticket).select_for_update():
        if not its_fault:
            run.attempts -= 1
        if run.attempts < ATTEMPTS:
            _enqueue(run, priority=0)
        else:
            JobRun.objects.filter(pk=run.pk).update(state="failed", message=STOPPED, order="", heard_at=timezone.now())


def requeue_lost() -> None:
    lately = timezone.now() - SILENCE
    in_hand = DBTaskResult.objects.filter(Q(started_at=None) | Q(started_at__gt=lately)).values("pk")
    lost = _unfinished().filter(heard_at__lt=lately).exclude(ticket__in=in_hand)
    for ticket in list(lost.values_list("ticket", flat=True)):
        requeue(str(ticket))


def prune() -> None:
    """Drops the results that were used longest ago."""
    finished = JobRun.objects.exclude(state__in=JobRun.UNFINISHED).order_by("-heard_at")
    surplus, total = [], 0
    for place, (key, size) in enumerate(finished.values_list("key", "size")):
        total += size
        if place >= KEPT_RESULTS or (total > KEPT_BYTES and place > 0):
            surplus.append(key)
    if surplus:
        finished.filter(pk__in=surplus).delete()
