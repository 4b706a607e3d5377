"""The page that a visitor watches while a job runs. It reloads itself, so it needs no script."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.template.loader import render_to_string
from django.utils.module_loading import import_string

from manual.jobs.job import Job, ask

if TYPE_CHECKING:  # this package can be imported before Django has loaded its models
    from manual.reading import Reading

STEP = "_job"  # in the query: watch or retry


def respond(
    request: HttpRequest,
    job: Job,
    deliver: Callable[[bytes], HttpResponse],
    *,
    title: str,
    reading: "Reading | None" = None,
    download: bool = False,
) -> HttpResponse:
    """`deliver(result)` once the job is done, and until then its progress. Check permissions before calling.

    For a `download`, a watcher first gets a page that says it is ready, as a saved file leaves that page in view.
    """
    step = request.GET.get(STEP)
    state = ask(job, retry=step == "retry", asker=asker_of(request))
    if step == "retry":
        return HttpResponseRedirect(_address(request, "watch"))
    if state.name == "done" and not (download and step):
        return deliver(state.result)
    if state.name == "done":
        onward = _address(request, "")
        status, headers = 200, {"Refresh": f"0; url={onward}"}
    elif state.name == "failed":
        onward = _address(request, "retry")
        status, headers = (429 if state.refused else 503), {}
    else:
        onward = _address(request, "watch")
        status, headers = 202, {"Refresh": f"1; url={onward}", "Retry-After": "1"}
    base = "manual/base.html" if reading else "base.html"
    context = {"base": base, "reading": reading, "title": title, "state": state, "onward": onward}
    html = render_to_string("jobs/job.html", context, request)
    return HttpResponse(html, status=status, headers=headers | {"Cache-Control": "no-store"})


def asker_of(request: HttpRequest) -> str:
    """A visitor is known by address, since a new session costs nothing."""
    if request.user.is_authenticated:
        return f"account {request.user.pk}"
    client_address = import_string(settings.AXES_CLIENT_IP_CALLABLE)  # which knows of the site's proxies
    return f"address {client_address(request)}"


def _address(request: HttpRequest, step: str) -> str:
    query = request.GET.copy()
    query.setlist(STEP, [step] if step else [])
    return f"{request.get_full_path().partition('?')[0]}?{query.urlencode()}".rstrip("?")
