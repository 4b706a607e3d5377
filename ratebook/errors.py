from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from manual.editions import NotFound


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    cause = str(exception) if isinstance(exception, NotFound) else "There is no page at this address."
    return render(request, "error.html", {"title": "Not found", "cause": cause}, status=404)


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    cause = str(exception) or "Your account may not do this."
    return render(request, "error.html", {"title": "Not allowed", "cause": cause}, status=403)
