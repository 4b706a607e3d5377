"""Writes out a step's arithmetic with its figures in place, such as `$679 × 0.720, rounded`."""

import ast
from contextlib import suppress
from decimal import Decimal
from typing import Any

from calculator.engine.formatting import show
from calculator.engine.lookups import CELL_READ, Source
from calculator.engine.operators import MAX_WORK, WORK_LEFT
from calculator.engine.results import Entry
from calculator.engine.running import FAULTS
from calculator.engine.scales import WatchedScope, parts_in_bands

SIGNS = {ast.Add: "+", ast.Sub: "−", ast.Mult: "×", ast.Div: "÷"}
ROUNDINGS = {"round": "rounded", "round_to": "rounded", "round_up": "rounded up", "round_down": "rounded down"}
PICKS = {"max": "greater", "min": "lesser"}
FIGURE, PRODUCT, SUM, WORDS = range(4)  # how loosely a piece binds, which decides its brackets


def working(entry: Entry) -> str:
    """Empty when the step is just a figure, or is not arithmetic."""
    if not isinstance(entry.value, Decimal):
        return ""
    try:
        text, binding = _Writer(entry).write(entry.step.formula.tree)
    except FAULTS:
        return ""
    return text if binding != FIGURE else ""


def cells_behind(entry: Entry) -> list[Source]:
    """Each cell that the step read, once."""
    if entry.source is None:
        return []
    writer = _Writer(entry)
    with suppress(*FAULTS):
        writer.value(entry.step.formula.tree)
    return list({(id(cell.row), cell.column): cell for cell in writer.scope.cells}.values())


class _Writer:
    def __init__(self, entry: Entry) -> None:
        self.step = entry.step
        self.scope = WatchedScope({**entry.scope, WORK_LEFT: [MAX_WORK]})

    def value(self, node: ast.expr) -> Any:
        return self.step.formula.part(node)(self.scope)

    def write(self, node: ast.expr) -> tuple[str, int]:
        if isinstance(node, ast.IfExp):
            return self.write(node.body if self.value(node.test) else node.orelse)
        if isinstance(node, ast.BinOp):
            return self.arithmetic(node)
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and (call := self.call(node.func.id, node)):
            return call
        self.scope[CELL_READ] = None
        value, source = self.value(node), self.scope[CELL_READ]
        if isinstance(node, ast.Name) and node.id in self.step.shows:
            return self.step.shows[node.id](value), FIGURE
        return show(value, source.grid.column[source.column].type if source else ""), FIGURE

    def bracketed(self, node: ast.expr, loosest: int) -> str:
        text, binding = self.write(node)
        return f"({text})" if binding > loosest else text

    def arithmetic(self, node: ast.BinOp) -> tuple[str, int]:
        adds = isinstance(node.op, ast.Add | ast.Sub)
        commutes = isinstance(node.op, ast.Add | ast.Mult)
        # Adding nothing or multiplying by one is noise on a worksheet.
        if self.value(node.right) == (0 if adds else 1):
            return self.write(node.left)
        if commutes and self.value(node.left) == (0 if adds else 1) and not isinstance(node.left, ast.Constant):
            return self.write(node.right)
        binding = SUM if adds else PRODUCT
        right = self.bracketed(node.right, binding if commutes else binding - 1)
        return f"{self.bracketed(node.left, binding)} {SIGNS[type(node.op)]} {right}", binding

    def scale(self, name: str, node: ast.Call) -> tuple[str, int] | None:
        amount, start = self.value(node.args[-1]), len(self.scope.cells)
        self.value(node)
        if len(self.scope.cells) == start:
            return None
        grid = self.scope.cells[-1].grid
        cells = [cell for cell in self.scope.cells[start:] if cell.grid is grid]
        rates = [grid.show(cell.row, cell.column) for cell in cells]
        keys: list[Any] = [grid.value(cell.row, grid.keys[-1].name) for cell in cells]
        if name == "tiered":
            parts = [show(part) for _, part in parts_in_bands(grid, keys, amount)]
            return " + ".join(f"{part} × {rate}" for part, rate in zip(parts, rates, strict=True)), SUM
        if len(cells) != 2:
            return None
        at, low, high = (show(figure, grid.keys[-1].type) for figure in (amount, *keys))
        return f"{rates[0]} + ({at} − {low}) ÷ ({high} − {low}) × ({rates[1]} − {rates[0]})", SUM

    def call(self, name: str, node: ast.Call) -> tuple[str, int] | None:
        if name in ROUNDINGS:
            text, binding = self.write(node.args[0])
            unchanged = self.value(node) == self.value(node.args[0])
            return (text, binding) if unchanged else (f"{text}, {ROUNDINGS[name]}", WORDS)
        if name in ("interpolate", "tiered"):
            return self.scale(name, node)
        if name == "percent":
            return self.bracketed(node.args[0], FIGURE).removesuffix("%") + "%", FIGURE
        if name in PICKS and len(node.args) == 2:
            counted = [argument for argument in node.args if self.value(argument) != 0]
            if len(counted) == 1 and self.value(node) != 0:  # a floor of zero that plays no part
                return self.write(counted[0])
            one, other = (self.bracketed(argument, SUM) for argument in node.args)
            return f"the {PICKS[name]} of {one} and {other}", WORDS
        if name == "sum" and len(node.args) > 1:
            terms = [self.bracketed(argument, SUM) for argument in node.args if self.value(argument)]
            return (" + ".join(terms), SUM) if len(terms) > 1 else None
        return None
