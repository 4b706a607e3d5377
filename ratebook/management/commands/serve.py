"""`ratebook serve`: sets the site up, then runs the production server."""

from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser, call_command
from django.core.wsgi import get_wsgi_application

from cells.records import did_you_mean
from manual.jobs import local_worker
from ratebook import environment
from ratebook.monitoring.metrics import share_among_processes
from ratebook.serving.server import Server, for_each_worker, listen
from ratebook.serving.warm_up import warm_up

MAX_WORKERS = 64


class Command(BaseCommand):
    help = "Runs setup, then a production server with a worker for long jobs."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--port", type=int, default=8000, help="default 8000; 0 picks a free one")
        parser.add_argument("--host", default="127.0.0.1", help="default 127.0.0.1; 0.0.0.0 is every address")
        parser.add_argument("--workers", type=int, default=2, help="server processes; default 2")

    def handle(self, *args: Any, host: str, port: int, workers: int, **options: Any) -> None:
        if not 0 <= port <= 65535:
            raise CommandError("--port must be from 0 to 65535.")
        if not 1 <= workers <= MAX_WORKERS:
            raise CommandError(f"--workers must be from 1 to {MAX_WORKERS}.")
        for name in environment.unknown_names():
            self.stderr.write(f"{name} is not a setting and is ignored.{did_you_mean(name, environment.KNOWN)}")
        host = host.strip("[]") or "127.0.0.1"
        listen(host, port).close()  # refuse now, not after a long first setup
        call_command("setup", verbosity=0, stdout=self.stdout, stderr=self.stderr)
        forget_metrics = share_among_processes()
        application = get_wsgi_application()
        warm_up()
        job_worker = local_worker.start()
        listeners = for_each_worker(listen(host, port), workers)
        name = _name_in_urls(host)
        settings.ALLOWED_HOSTS.append(name)
        local = f"http://{name}:{listeners[0].getsockname()[1]}/"
        where = f"{settings.RATEBOOK_URL}/ (listening on {local})" if settings.RATEBOOK_URL else local
        self.stdout.write(f"Ratebook is at {where}\nPress Ctrl-C to stop it.")
        self.stdout.flush()

        def clean_up() -> None:
            local_worker.stop(job_worker)
            forget_metrics()

        Server(application, listeners, workers, on_exit=clean_up).run()


def _name_in_urls(host: str) -> str:
    """What a browser on this machine reaches the address by."""
    if host == "0.0.0.0":
        return "127.0.0.1"
    if host == "::":
        return "[::1]"
    return f"[{host}]" if ":" in host else host
