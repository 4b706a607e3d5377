"""The `worker` command."""

from argparse import SUPPRESS
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandParser

from manual.jobs.local_worker import while_server_lives
from manual.jobs.models import JobRun
from manual.jobs.worker import Worker
from manual.printing.preprinting import RatePagesAhead


class Command(BaseCommand):
    help = "Runs long jobs, such as printing and fleets, and nothing else. `serve` starts one of its own."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--beside", type=int, nargs=2, help=SUPPRESS)  # a server's process, and the lock

    def handle(self, *args: Any, beside: list[int] | None, **options: Any) -> None:
        JobRun.objects.exists()  # a database that is not set up stops the command, with advice
        worker = Worker([RatePagesAhead().queue_new] if settings.RATEBOOK_PRINT_AHEAD else [])
        if beside:
            worker.run(while_server_lives(*beside))
        else:
            self.stdout.write("The worker is waiting for jobs. Press Ctrl-C to stop it.")
            self.stdout.flush()
            worker.run()
