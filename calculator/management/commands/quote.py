import json
from pathlib import Path
from typing import Any

from django.core.management import CommandError, CommandParser

from calculator.engine import PlanError
from calculator.quoting import Quoter
from calculator.risk_json import Unreadable, read_risks
from manual.editions import shelf_of
from manual.management.base import ManualCommand


class Command(ManualCommand):
    help = "Prices each risk of a file. An invalid risk does not stop the rest, and makes the exit status 1."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("plan", help="the calculator's slug")
        parser.add_argument("file", type=Path)
        parser.add_argument("--json", action="store_true", dest="as_json", help="print one result a line")

    def handle(self, *args: Any, manual: str, plan: str, file: Path, as_json: bool, **options: Any) -> None:
        quoter = Quoter(shelf_of(manual, drafts=True), plan, options["edition"])
        invalid = False
        try:
            for risk in read_risks(file):
                quote = quoter.refuse(str(risk)) if isinstance(risk, Unreadable) else quoter.quote(risk)
                invalid |= quote.result.status == "invalid"
                self.stdout.write(json.dumps(quote.as_json(), indent=None if as_json else 1))
        except (PlanError, Unreadable) as error:
            raise CommandError(str(error)) from None
        if invalid:
            raise SystemExit(1)
