from typing import Any

from django.core.management import BaseCommand, CommandParser, call_command
from django.db import connections
from gunicorn.app.base import BaseApplication


class Server(BaseApplication):
    def __init__(self, options: dict[str, Any]) -> None:
        self.options = options
        super().__init__()

    def load_config(self) -> None:
        for name, value in self.options.items():
            self.cfg.set(name, value)

    def load(self) -> Any:
        from ratebook.wsgi import application

        return application


class Command(BaseCommand):
    help = "Runs setup, then a production server."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument("--workers", type=int, default=2, help="server processes")

    def handle(self, *args: Any, port: int, workers: int, **options: Any) -> None:
        call_command("setup", stdout=self.stdout)
        connections.close_all()
        self.stdout.write(f"Ratebook is at http://127.0.0.1:{port}/")
        self.stdout.flush()
        Server({"bind": f"127.0.0.1:{port}", "workers": workers, "threads": 4, "loglevel": "warning"}).run()
