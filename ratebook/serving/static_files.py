"""A static file's address ends in a digest of its contents, so browsers keep it until an upgrade changes it."""

import hashlib
from functools import cache
from pathlib import Path
from typing import Any

from django.conf import settings
from django.contrib.staticfiles import finders
from django.contrib.staticfiles.storage import StaticFilesStorage
from django.http import HttpRequest, HttpResponseBase
from whitenoise.middleware import WhiteNoiseMiddleware


@cache
def version_of(name: str) -> str:
    path = finders.find(name)
    if not isinstance(path, str) or not Path(path).is_file():
        return ""
    return "v=" + hashlib.sha256(Path(path).read_bytes()).hexdigest()[:12]


class VersionedStorage(StaticFilesStorage):
    def url(self, name: str | None) -> str:
        version = version_of(name or "")
        return f"{super().url(name)}?{version}" if version else super().url(name)


class StaticFiles(WhiteNoiseMiddleware):
    def serve(self, static_file: Any, request: HttpRequest) -> HttpResponseBase:
        response = super().serve(static_file, request)
        # During an upgrade an old server may be asked for the new file; its answer must not be kept.
        if request.META.get("QUERY_STRING") == version_of(request.path_info.removeprefix(settings.STATIC_URL)):
            response["Cache-Control"] = "public, max-age=31536000, immutable"
        return response
