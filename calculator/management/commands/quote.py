"""`ratebook quote`: prices a file of risks."""

import io
import json
import sys
import tempfile
from collections.abc import Mapping
from contextlib import ExitStack
from itertools import islice
from pathlib import Path
from typing import Any

from django.core.management import CommandError, CommandParser

from calculator.engine import Finding, PlanError
from calculator.engine.inputs import MAX_ITEMS
from calculator.quotes.quoter import Quote, Quoter
from calculator.risk_files import Instructions, RiskFile, RiskRow, read_risks
from calculator.risk_files.column_meanings import OWN, REFER
from calculator.risk_files.columns import InputColumn, input_columns
from calculator.risk_files.lookalikes import lookalikes
from calculator.risk_files.pricing import plans_of, quote_row, quote_rows_as_policy
from calculator.risk_files.report import Report, ReportEntry
from calculator.risk_files.results import Cells, Results, cells_of
from calculator.risk_files.second_core import has_second_core, on_two_cores
from cells.records import did_you_mean
from cells.sheets import CONTENT_TYPES, SheetError
from cells.spellings import fold, printable, quoted
from cells.vehicles.vins import split_vin
from manual.editions import visible_manual
from manual.management.base import ManualCommand, check_writable

Priced = tuple[str, Cells | None, ReportEntry | str]  # a row's status, its results, and what to print of it
PROGRESS_ROWS, SHARED_FROM_ROWS = 1000, 2000
SAMPLES = 20  # different cells of each column that are looked at
LINES_A_WRITE = 100  # a write for each line takes a tenth of the run when output is unbuffered


class Command(ManualCommand):
    help = "Prices each risk of a file. An invalid risk does not stop the rest, and makes the exit status 1."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("plan", help="the calculator's slug")
        parser.add_argument("file", type=Path, help="a workbook, or a .csv, .json or .jsonl file")
        parser.add_argument("--json", action="store_true", dest="as_json", help="print one result a line")
        parser.add_argument("--policy", action="store_true", help="price the file's rows as one policy")
        parser.add_argument(
            "--set",
            action="append",
            metavar="NAME=VALUE",
            help="an answer for every row that leaves it out; repeatable",
        )
        parser.add_argument(
            "--column",
            action="append",
            metavar="HEADING=NAME",
            help="read that column as that input; NAME may be own, refer, or a weight with :kg or :lb; repeatable",
        )
        parser.add_argument("--output", type=Path, metavar="OUT", help="write the results to a .csv or .xlsx file too")

    def handle(
        self, *args: Any, manual: str, plan: str, file: Path, as_json: bool, output: Path | None, **options: Any
    ) -> None:
        if output:
            _check_output(output, file)
        quoter = Quoter(visible_manual(manual, drafts=True), plan, options["edition"])
        price = self._price_policy if options["policy"] else self._price
        try:
            plans = plans_of(quoter)
            instructions = _instructions(options["set"] or [], options["column"] or [], input_columns(plans))
            risks = read_risks(file, plans, instructions=instructions)
            _check_headings(instructions, risks)
            doubtful = lookalikes(risks.meanings, risks.samples(SAMPLES), input_columns(plans))
            if doubtful:
                instructions.columns |= dict.fromkeys(doubtful, REFER)
                risks = read_risks(file, plans, instructions=instructions)
                risks.notices += [_how_to_settle(title, name) for title, name in doubtful.items()]
            invalid = price(quoter, risks, as_json, output)
        except PlanError as error:
            raise CommandError(str(error)) from None
        except SheetError as error:
            raise CommandError(f"{file.name}: {error}") from None
        for notice in [*(finding.message for finding in risks.misspelt.values()), *risks.notices]:
            self.stderr.write(printable(notice), str)
        if invalid or risks.misspelt:
            raise SystemExit(1)

    def _price(self, quoter: Quoter, risks: RiskFile, as_json: bool, output: Path | None) -> bool:
        invalid = False
        watched = sys.stderr.isatty() and not sys.stdout.isatty()  # otherwise the rows show the progress

        unsaid: list[str] = []

        def say(line: str) -> None:
            unsaid.append(f"{line}\n")
            if len(unsaid) >= LINES_A_WRITE:
                flush()

        def flush() -> None:
            text, unsaid[:] = "".join(unsaid), []
            try:
                self.stdout.write(text, ending="")
            except BrokenPipeError:
                if not output:  # `| head` must not cost the results file
                    raise

        with ExitStack() as files:
            files.callback(flush)
            results = Results(risks, quoter.plan, files.enter_context(tempfile.TemporaryFile())) if output else None
            report = None if as_json else Report(risks, quoter.plan, say)

            def price(row: RiskRow) -> Priced:
                quote = quote_row(quoter, row)
                cells = cells_of(row, quote) if results else None
                said = report.entry(row, quote) if report else json.dumps(_as_json(row, quote))
                return quote.result.status, cells, said

            is_shared = risks.size >= SHARED_FROM_ROWS and has_second_core()
            priced = on_two_cores(price, risks) if is_shared else map(price, risks)
            for done, (status, cells, said) in enumerate(priced, 1):
                invalid |= status == "invalid"
                if results and cells:
                    results.add(cells)
                if isinstance(said, str):
                    say(said)
                elif report:
                    report.add(said)
                if watched and not done % PROGRESS_ROWS:
                    self.stderr.write(f"Priced {done:,} of {risks.size:,}\r", str, ending="")
            if report:
                report.close()
            if results and output:
                _save(results, output)
        return invalid

    def _price_policy(self, quoter: Quoter, risks: RiskFile, as_json: bool, output: Path | None) -> bool:
        if output:
            raise CommandError("--output lists rows that are priced alone, so it does not go with --policy.")
        rows = list(islice(risks, MAX_ITEMS + 1))  # one too many is enough for a refusal
        policy = quote_rows_as_policy(quoter, rows)
        if as_json:
            answer = policy.as_json()
            answer["vehicles"] = [_as_json(row, quote) for row, quote in zip(rows, policy.vehicles, strict=False)]
            self.stdout.write(json.dumps(answer))
        else:
            report = Report(risks, quoter.plan, self.stdout.write)
            for row, quote in zip(rows, policy.vehicles, strict=False):
                report.add(report.entry(row, quote))
            report.close_policy(policy.whole)
        return policy.whole.result.status == "invalid"


def _instructions(answers: list[str], columns: list[str], inputs: Mapping[str, InputColumn]) -> Instructions:
    instructions = Instructions()
    for setting in answers:
        name, equals, answer = (part.strip() for part in setting.partition("="))
        if not equals or not answer:
            raise CommandError(f"--set {quoted(setting)}: write NAME=VALUE, such as driving_record=5.")
        if name not in inputs:
            raise CommandError(f"--set: {quoted(name)} is not an input.{did_you_mean(name, inputs)}")
        instructions.answers[name] = answer
    for setting in columns:
        heading, _, name = (part.strip() for part in setting.rpartition("="))
        if not heading or not name:
            raise CommandError(f'--column {quoted(setting)}: write HEADING=NAME, such as "Cost=list_price".')
        instructions.columns[heading] = name if name in inputs else {"own": OWN, "refer": REFER}.get(name, name)
    return instructions


def _how_to_settle(title: str, name: str) -> str:
    return (
        f"The column {quoted(title)} seems to hold the input {name}, so its rows are referred. "
        f'Give --column "{title}={name}" to price by it, or --column "{title}=own" to pass over it.'
    )


def _check_headings(instructions: Instructions, risks: RiskFile) -> None:
    titles = [meaning.title for meaning in risks.meanings]
    for heading in instructions.columns:
        if fold(heading) not in map(fold, titles):
            raise SheetError(f"It has no column {quoted(heading)}.{did_you_mean(heading, titles)}")


def _save(results: Results, output: Path) -> None:
    written = io.BytesIO()
    results.write(written, output.suffix[1:].lower())
    output.write_bytes(written.getbuffer())


def _check_output(output: Path, file: Path) -> None:
    """Before the pricing, which can take minutes."""
    if output.suffix[1:].lower() not in CONTENT_TYPES:
        raise CommandError("--output must end in .csv or .xlsx.")
    check_writable(output)
    if output.exists() and output.samefile(file):
        raise CommandError("--output would overwrite the file of risks. Give it another name.")


def _as_json(row: RiskRow, quote: Quote) -> dict[str, Any]:
    if not row.own:
        return quote.as_json()
    answers = list(row.risk.values())
    unused = [title for title, cell in row.own.items() if not (cell in answers and split_vin(cell)[1])]
    if unused:
        quote.result.findings.append(Finding("notice", f"Not used for pricing: {', '.join(unused)}."))
    return quote.as_json() | {"own_columns": row.own}
