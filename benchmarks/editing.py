"""Typing a formula on the commercial plan's editing page, over HTTP."""

import json
import re
import statistics
import tempfile
import time

from benchmarks.crowd import START_DRAFT, Publisher
from benchmarks.reporting import report
from tests.sites import Site

REPEATS, TYPING_PAUSE = 40, 30  # the page waits that many ms for the next key
OPEN_A_STEP = """
import json
from calculator.models import Plan
from calculator.plans.admin.row_editing import RowEdit
plan = Plan.objects.get(edition={draft}, slug="commercial")
number = next(n for n, step in enumerate(plan.steps, 1) if step["name"] == "collision")
fields = {{name: value for name, value in RowEdit(plan, "steps", number, None).form.initial.items() if value}}
fields |= {{"risk." + name: value for name, value in plan.examples[0]["risk"].items()}}
fields |= {{"row": f"steps.{{number}}", "after": number - 2, "opened": plan.version, "seen_version": plan.version}}
print(json.dumps([plan.pk, fields]))
"""


def main() -> None:
    with tempfile.TemporaryDirectory() as home, Site(home).serving() as site:
        draft = site.python(START_DRAFT).strip()
        plan, fields = json.loads(site.python(OPEN_A_STEP.format(draft=draft)))
        staff, path = Publisher(site.url), f"/admin/calculator/plan/{plan}/edit/"
        token, times, values = re.findall(r'name="csrfmiddlewaretoken" value="[^"]*"', staff.read(path))[0], [], set()
        for extra in range(REPEATS):
            started = time.perf_counter()
            answer = staff.submit(f"{path}try/", token, **fields | {"formula": f"{fields['formula']} + {extra}"})
            times.append((time.perf_counter() - started) * 1000 + TYPING_PAUSE)
            values.add(json.loads(answer)["own"])
    report("Edits that gave a new value", f"{len(values)} of {REPEATS}", "all", len(values) == REPEATS)
    median = statistics.median(times)
    report("From a key to its values, median", f"{median:.0f} ms", "150 ms", median <= 150)
