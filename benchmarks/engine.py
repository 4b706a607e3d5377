"""The rating engine beside zen-engine: one plan, the same tables and risks, and a trace from both."""

import json
import random
import time
from collections.abc import Callable
from decimal import Decimal
from itertools import pairwise
from pathlib import Path
from typing import Any

import zen

from benchmarks.reporting import report
from calculator.engine import compile_plan, price
from calculator.engine.spec import read_spec
from cells.grid import Grid
from manual.folders.read import read_folder

RISKS, ROUNDS = 1000, 7
MANUAL = Path(__file__).parent.parent / "fixtures" / "intact-north"
# step: table, column, and the input that answers each key
LOOKUPS = {
    "liability_base": ("liability", "premium", ["rating_class", "driving_record", "limit"]),
    "collision_base": ("collision", "premium", ["driving_record", "rate_group", "collision_deductible"]),
    "comprehensive_base": ("comprehensive", "premium", ["rate_group", "comprehensive_deductible"]),
    "term": ("terms", "percent", ["term_months"]),
}
# step: our formula, and zen's
ARITHMETIC = {
    "surcharge": (
        "30 + 10 * (accidents - 3) if accidents >= 3 else 0",
        "accidents >= 3 ? 30 + 10 * (accidents - 3) : 0",
    ),
    "factor": ("1 + surcharge / 100", "1 + $.surcharge / 100"),
    "liability": ("round(liability_base * factor * term / 100)", "round(liability_base * $.factor * term / 100)"),
    "collision": ("round(collision_base * factor * term / 100)", "round(collision_base * $.factor * term / 100)"),
    "comprehensive": ("round(comprehensive_base * term / 100)", "round(comprehensive_base * term / 100)"),
}
LINES = ["liability", "collision", "comprehensive"]
Risk = dict[str, Any]


def our_plan(risk: Risk) -> dict[str, Any]:
    formulas = {
        name: f"lookup('{table}', '{column}', {', '.join(keys)})" for name, (table, column, keys) in LOOKUPS.items()
    } | {name: ours for name, (ours, _) in ARITHMETIC.items()}
    return {
        "title": "Benchmark",
        "inputs": [
            {"name": name, "label": name, "type": "code" if isinstance(value, str) else "integer", "required": "true"}
            for name, value in risk.items()
        ],
        "steps": [
            {"name": name, "label": name, "formula": formula, "line": name if name in LINES else ""}
            for name, formula in formulas.items()
        ],
    }


def zen_graph(grids: dict[str, Grid]) -> str:
    """A decision table for each rate table, then one node of expressions."""
    nodes: list[dict[str, Any]] = [{"id": "risk", "type": "inputNode"}]
    for name, (table, column, keys) in LOOKUPS.items():
        grid = grids[table]
        content = {
            "hitPolicy": "first",
            "passThrough": True,
            "inputs": [{"id": c.name, "name": key, "field": key} for c, key in zip(grid.keys, keys, strict=True)],
            "outputs": [{"id": column, "name": name, "field": name}],
            "rules": [
                {"_id": str(number)} | {c.name: row[c.name] if c.numeric else f'"{row[c.name]}"' for c in grid.columns}
                for number, row in enumerate(grid.rows)
            ],
        }
        nodes.append({"id": name, "type": "decisionTableNode", "content": content})
    expressions = {name: theirs for name, (_, theirs) in ARITHMETIC.items()}
    expressions["total"] = " + ".join(f"$.{line}" for line in LINES)
    listed = [{"id": name, "key": name, "value": value} for name, value in expressions.items()]
    nodes += [{"id": "premiums", "type": "expressionNode", "content": {"expressions": listed}}]
    nodes += [{"id": "result", "type": "outputNode"}]
    edges = [{"id": a["id"], "sourceId": a["id"], "targetId": b["id"]} for a, b in pairwise(nodes)]
    return json.dumps({"nodes": [node | {"name": node["id"]} for node in nodes], "edges": edges})


def some_risks(grids: dict[str, Grid]) -> list[Risk]:
    pick = random.Random(1).choice
    options = {
        key: [value if column.type == "code" else int(value) for value in grids[table].distinct(column.name)]
        for table, _, keys in LOOKUPS.values()
        for column, key in zip(grids[table].keys, keys, strict=True)
    } | {"accidents": [0, 0, 0, 1, 3, 4]}
    return [{name: pick(values) for name, values in options.items()} for _ in range(RISKS)]


def microseconds_each(work: Callable[[Risk], Any], risks: list[Risk]) -> float:
    started = time.perf_counter()
    for risk in risks:
        work(risk)
    return (time.perf_counter() - started) / len(risks) * 1e6


def main() -> None:
    tables = next(iter(read_folder(MANUAL).parts.values())).tables
    grids = {slug: Grid(slug, record.title, record.columns, rows) for slug, (record, rows) in tables.items()}
    risks = some_risks(grids)
    plan = compile_plan(read_spec(our_plan(risks[0])), grids)
    decision = zen.ZenEngine().create_decision(zen.ZenDecisionContent(zen_graph(grids)))

    def ours(risk: Risk) -> tuple[dict[str, Any], Any]:
        result = price(plan, risk)
        return result.lines | {"total": result.total}, result.worksheet

    def theirs(risk: Risk) -> tuple[dict[str, Any], Any]:
        answer = decision.evaluate(risk, {"trace": True})
        return answer["result"], answer["trace"]

    def agree(risk: Risk) -> bool:
        (mine, trace), (other, other_trace) = ours(risk), theirs(risk)
        return bool(trace and other_trace) and all(mine[n] == Decimal(other[n]) for n in [*LINES, "total"])

    equal = sum(map(agree, risks))
    report("Risks with equal answers", f"{equal:,} of {RISKS:,}", "all", equal == RISKS)
    rounds = [(microseconds_each(ours, risks), microseconds_each(theirs, risks)) for _ in range(ROUNDS)]
    our_best, their_best = map(min, zip(*rounds, strict=True))
    report("Ratebook, a risk", f"{our_best:.0f} µs")
    report("zen-engine, a risk", f"{their_best:.0f} µs")
    report("Times as fast", f"{their_best / our_best:.1f}", "20 or more", their_best / our_best >= 20)
