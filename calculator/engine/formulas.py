"""Checks a formula and translates it, part by part, to Python. Nothing that staff write is ever run as code."""

import ast
import re
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import lru_cache
from sys import intern
from typing import Any

from calculator.engine import operators, percentages
from calculator.engine.arithmetic import ZERO, add, negative, percent
from calculator.engine.formula_text import (
    CHOICE,
    IN_PLACE_OF,
    InPlainTerms,
    Spelling,
    is_empty_text,
    spelling_of,
    syntax_cause,
)
from calculator.engine.functions import FUNCTIONS
from calculator.engine.lookups import Evaluate, Reader, cell_reader, extreme, fixed
from calculator.engine.other_vehicles import vehicle_answer, vehicle_step
from calculator.engine.python_functions import Values, python_function
from calculator.engine.scales import interpolation, tiers
from cells.columns import NUMERIC
from cells.grid import Grid
from cells.records import did_you_mean
from cells.spellings import QUOTED

MAX_LENGTH, MAX_PARTS, MAX_DEPTH = 2000, 400, 40
KEPT_TREES = 2000
TOO_DEEP = f"A formula is nested at most {MAX_DEPTH} deep. Split it into steps."
WORDS = {"true": True, "false": False, "TRUE": True, "FALSE": False}
CELL_FUNCTIONS = ("lookup", "lookup_or_blank", "interpolate")  # they give a figure of the column's own kind
TABLE_FUNCTIONS = (*CELL_FUNCTIONS, "tiered", "listed", "lowest", "highest", "lowest_heading", "highest_heading")
OPERATOR_FORMS = {"if": CHOICE, "and": "AND(a, b)", "or": "OR(a, b)", "not": "NOT(a)"}


@dataclass(frozen=True)
class Known:
    """What is known about a name before anything is priced."""

    kind: str = ""  # number, text, list, or empty when unknown
    fields: frozenset[str] = frozenset()  # of an item, or of a list's items
    origin: str = ""  # the list that the items come from: an input's name, or `vehicles`
    vehicle_steps: frozenset[str] | None = None  # which fields are steps, when the items are a vehicle's fellows
    scale: str = ""  # of a percentage: see percentages.py
    percent_fields: frozenset[str] = frozenset()

    def item(self) -> "Known":
        """One of this list's items."""
        return replace(self, kind="item" if self.fields else "")


class FormulaError(ValueError):
    def __init__(self, message: str, text: str = "", start: int = 0, end: int = 0) -> None:
        super().__init__(message)
        self.message = message
        self.excerpt = _excerpt(text, start, end) if text else ""


def _excerpt(text: str, start: int, end: int) -> str:
    """The faulty part in brackets, with what stands on either side."""
    before, after = text[:start], text[end:]
    if len(before) > 40:
        before = f"…{before[-40:]}"
    if len(after) > 40:
        after = f"{after[:40]}…"
    return f"{before}⟦{text[start:end]}⟧{after}"


@dataclass
class Formula:
    tree: ast.expr
    evaluate: Evaluate
    size: int
    tables: set[str]
    gives: Known
    reads_vehicles: bool
    doubt: FormulaError | None  # it can be worked out, but is probably not what was meant
    parts: dict[ast.AST, str] = field(repr=False)  # the translation of each
    values: Values = field(repr=False)

    def part(self, node: ast.expr) -> Evaluate:
        return python_function(self.parts[node], self.values)


@lru_cache(KEPT_TREES)
def _parsed(text: str) -> tuple[Spelling, ast.expr, int]:
    """Kept, since a plan is compiled again at each key that staff type. Nothing changes a tree afterwards."""
    if len(text) > MAX_LENGTH:
        raise FormulaError(f"A formula has at most {MAX_LENGTH:,} characters. Split it into steps.")
    spelling = spelling_of(text)
    text = spelling.typed
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = spelling.parse()
    except SyntaxError as error:
        start = min(spelling.origins[min(error.offset or 0, len(spelling.python)) - 1], len(text) - 1)
        raise FormulaError(f"This cannot be read: {syntax_cause(error, text)}.", text, start, start + 1) from None
    except (ValueError, RecursionError, MemoryError):
        raise FormulaError("This cannot be read as a formula.") from None
    size = sum(isinstance(node, ast.expr) for node in ast.walk(tree))
    if size > MAX_PARTS:
        raise FormulaError(f"A formula has at most {MAX_PARTS} parts. Split it into steps.")
    try:
        tree = InPlainTerms().visit(tree)
    except RecursionError:
        raise FormulaError(TOO_DEEP) from None
    return spelling, tree, size


def compile_formula(text: str, names: Mapping[str, Known], grids: Mapping[str, Grid]) -> Formula:
    spelling, tree, size = _parsed(text)
    compiler = _Compiler(spelling, names, grids, size)
    if isinstance(tree, ast.Tuple):  # `limit > 500,000` would be a list of two, which counts as yes
        raise compiler.error(tree, "A comma makes this several values. Write a number like 100000, or a list in [ ].")
    evaluate = python_function(compiler.translate(tree), compiler.values)
    if "%" in text or any(known.scale == percentages.FRACTION for known in compiler.names_read):
        for mixed in percentages.mixtures(tree, compiler.scale):
            raise compiler.error(mixed, percentages.MIXED)
    gives = replace(compiler.items(tree), scale=percentages.scale(tree, compiler.scale))
    doubt = _doubt_about(text, tree, compiler)
    return Formula(
        tree, evaluate, size, compiler.tables, gives, compiler.reads_vehicles, doubt, compiler.parts, compiler.values
    )


def _doubt_about(text: str, tree: ast.expr, compiler: "_Compiler") -> FormulaError | None:
    if "#" in re.sub(QUOTED, "", text):
        return FormulaError("Everything after the # is passed over. Remove it unless it is a comment.")
    if "1" in text:  # as in `1 + load`; most formulas can skip the walk
        for part in percentages.unconverted(tree, compiler.scale):
            return compiler.error(part, percentages.UNCONVERTED)
    return None


class _Compiler:
    def __init__(self, spelling: Spelling, names: Mapping[str, Known], grids: Mapping[str, Grid], size: int) -> None:
        self.spelling, self.names, self.grids, self.size = spelling, names, grids, size
        self.names_read: list[Known] = []
        self.percent_fields: set[ast.expr] = set()
        self.tables: set[str] = set()
        self.parts: dict[ast.AST, str] = {}
        self.values = Values()
        self.loop_items: dict[str, str] = {}  # by the formula's name for each, the translation's
        self.depth = 0
        self.reads_vehicles = False

    def error(self, node: ast.expr, message: str) -> FormulaError:
        return FormulaError(message, self.spelling.typed, *self.spelling.span(node))

    def scale(self, node: ast.expr) -> str:
        match node:
            case ast.Name(name) if name in self.names:
                return self.names[name].scale
            case ast.Attribute() if node in self.percent_fields:
                return percentages.POINTS
            case ast.Call(ast.Name(function), [ast.Constant(str(slug)), ast.Constant(str(name)), *_]):
                reads_cells = function in (*CELL_FUNCTIONS, "lowest", "highest")
                if reads_cells and self.grids[slug].column[name].type == "percent":
                    return percentages.POINTS
        return ""

    def translate(self, node: ast.expr) -> str:
        build = getattr(self, f"_{type(node).__name__.lower()}", None)
        if build is None:
            raise self.error(node, "Formulas do not allow this.")
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise self.error(node, TOO_DEEP)
        self.parts[node] = build(node)
        self.depth -= 1
        return self.parts[node]

    def call(self, function: Callable[..., Any], *arguments: str) -> str:
        return f"{self.values.name(function)}({', '.join(arguments)})"

    def _constant(self, node: ast.Constant) -> str:
        return self.values.name(self.constant(node))

    def constant(self, node: ast.Constant) -> Any:
        if node.value is None or isinstance(node.value, str | bool):
            return node.value
        if type(node.value) not in (int, float, complex):
            raise self.error(node, "Formulas do not allow this.")
        written = self.spelling.typed[slice(*self.spelling.span(node))]
        digits = written.rstrip(" %")
        if not re.fullmatch(r"[0-9_]{0,24}\.?[0-9_]{0,12}", digits):
            raise self.error(node, "Write a number with plain digits.")
        return Decimal(digits) if digits == written else percent(Decimal(digits))

    def _name(self, node: ast.Name) -> str:
        if node.id in WORDS:
            return self.values.name(WORDS[node.id])
        if node.id not in self.names:
            raise self.error(
                node, f"“{node.id}” is not an input or an earlier step.{did_you_mean(node.id, self.names)}"
            )
        self.names_read.append(self.names[node.id])
        read = self.loop_items.get(node.id) or f"scope[{self.values.name(intern(node.id))}]"
        return self.call(operators.metered, "scope", read) if self.names[node.id].kind == "list" else read

    def _attribute(self, node: ast.Attribute) -> str:
        known = self.names.get(node.value.id) if isinstance(node.value, ast.Name) else None
        if not known or known.kind != "item":
            raise self.error(node, "Only a list's item has fields.")
        if node.attr not in known.fields:
            raise self.error(node, f"The item has no field “{node.attr}”.{did_you_mean(node.attr, known.fields)}")
        if node.attr in known.percent_fields:
            self.percent_fields.add(node)
        item, name = self.translate(node.value), self.values.name(node.attr)
        read = f"{item}[{name}]"
        if known.vehicle_steps is not None:
            self.reads_vehicles = True
            read = self.call(vehicle_step if node.attr in known.vehicle_steps else vehicle_answer, "scope", item, name)
        return self.call(operators.metered, "scope", read)

    def _binop(self, node: ast.BinOp) -> str:
        if type(node.op) not in operators.ARITHMETIC:
            raise self.error(node, "The operators are +, -, * and /. There are also power(x, y) and mod(x, y).")
        for side in (node.left, node.right):
            if self.kind(side) == "text":
                raise self.error(side, "This is text, so it cannot be used in arithmetic.")
        return self.call(operators.ARITHMETIC[type(node.op)], self.translate(node.left), self.translate(node.right))

    def _unaryop(self, node: ast.UnaryOp) -> str:
        operand = self.translate(node.operand)
        if isinstance(node.op, ast.Not):
            return f"(not {operand})"
        if isinstance(node.op, ast.USub):
            return self.call(negative, operand)
        if isinstance(node.op, ast.UAdd):
            return self.call(add, self.values.name(ZERO), operand)
        raise self.error(node, "Formulas do not allow this.")

    def _boolop(self, node: ast.BoolOp) -> str:
        word = " and " if isinstance(node.op, ast.And) else " or "
        return f"(True if {word.join([self.translate(value) for value in node.values])} else False)"

    def _compare(self, node: ast.Compare) -> str:
        sides = [node.left, *node.comparators]
        translated = [self.translate(side) for side in sides]
        tests = []
        for left, op, right in zip(sides, node.ops, node.comparators, strict=False):
            if type(op) not in operators.COMPARISONS:
                raise self.error(node, "Write == or !=, or given() to test for a blank.")
            in_a_spreadsheet = operators.SPREADSHEET_COMPARISONS.get(self.spelling.sign_between(left, right))
            tests_for_blank = in_a_spreadsheet and any(map(is_empty_text, (left, right)))
            for other in right.elts if isinstance(right, ast.Tuple | ast.List) else [right]:
                if {self.kind(left), self.kind(other)} == {"text", "number"} and not tests_for_blank:
                    raise self.error(other, "This compares text with a number. A code goes in quotes, like '35'.")
            tests.append(in_a_spreadsheet or operators.COMPARISONS[type(op)])
        if len(tests) == 1:
            return self.call(tests[0], *translated)
        return self.call(operators.chained, self.values.name(tests), *(f"lambda: {side}" for side in translated))

    def kind(self, node: ast.expr) -> str:
        if isinstance(node, ast.Constant):
            return {str: "text", int: "number", float: "number", complex: "number"}.get(type(node.value), "")
        return self.names.get(node.id, Known()).kind if isinstance(node, ast.Name) else ""

    def _ifexp(self, node: ast.IfExp) -> str:
        test, then, otherwise = self.translate(node.test), self.translate(node.body), self.translate(node.orelse)
        return f"({then} if {test} else {otherwise})"

    def _tuple(self, node: ast.Tuple | ast.List) -> str:
        return f"[{', '.join([self.translate(item) for item in node.elts])}]"

    _list = _tuple

    def _generatorexp(self, node: ast.GeneratorExp | ast.ListComp) -> str:
        clause = node.generators[0]
        if len(node.generators) > 1 or clause.is_async or not isinstance(clause.target, ast.Name):
            raise self.error(node, "Write a loop like: d.age for d in drivers.")
        items = self.call(operators.looped, "scope", self.translate(clause.iter), self.values.name(self.size))
        item, outer = f"item{self.depth}", (self.names, self.loop_items)
        self.names = {**self.names, clause.target.id: self.items(clause.iter).item()}
        self.loop_items = {**self.loop_items, clause.target.id: item}
        element = self.translate(node.elt)
        conditions = "".join([f" if {self.translate(test)}" for test in clause.ifs])
        self.names, self.loop_items = outer
        return f"[{element} for {item} in {items}{conditions}]"

    _listcomp = _generatorexp

    def items(self, node: ast.expr) -> Known:
        """What is known of a list whose items have fields: one that is named, filtered or joined."""
        match node:
            case ast.Name(name) if name in self.names and self.names[name].kind == "list":
                return self.names[name]
            case ast.ListComp(ast.Name(picked), [clause]) | ast.GeneratorExp(ast.Name(picked), [clause]):
                if isinstance(clause.target, ast.Name) and clause.target.id == picked:
                    return self.items(clause.iter)
            case ast.Call(ast.Name("joined"), [first, *others]):
                known = self.items(first)
                return replace(known, fields=known.fields.intersection(*(self.items(other).fields for other in others)))
        return Known()

    def _call(self, node: ast.Call) -> str:
        if isinstance(node.func, ast.Constant | ast.BinOp):
            raise self.error(node, "Put * between two values to multiply them.")
        name = node.func.id if isinstance(node.func, ast.Name) else ast.unparse(node.func)
        if name in OPERATOR_FORMS:
            raise self.error(node, f"Write it as: {OPERATOR_FORMS[name]}.")
        if name not in FUNCTIONS and name not in TABLE_FUNCTIONS:
            hint = did_you_mean(name, [*FUNCTIONS, *TABLE_FUNCTIONS])
            if name in IN_PLACE_OF:
                hint = f" Write {IN_PLACE_OF[name]}."
            raise self.error(node.func, f"There is no function “{name}”.{hint}")
        if node.keywords:
            raise self.error(node, "Give a function its values in order, without names.")
        if name in TABLE_FUNCTIONS:
            return self.table_call(name, node)
        function, fewest, most = FUNCTIONS[name]
        if not fewest <= len(node.args) <= most:
            wanted = fewest if fewest == most else f"{fewest} to {most}"
            values = "value" if most == 1 else "values"
            raise self.error(node, f"{name}() takes {wanted} {values}, not {len(node.args)}.")
        return self.call(function, *[self.translate(argument) for argument in node.args])

    def table_call(self, name: str, node: ast.Call) -> str:
        if not node.args or self.kind(node.args[0]) != "text" or not isinstance(node.args[0], ast.Constant):
            raise self.error(node, f"{name}() starts with a table's slug in quotes.")
        slug, rest = str(node.args[0].value), node.args[1:]
        if slug not in self.grids:
            raise self.error(node.args[0], f"There is no table “{slug}”.{did_you_mean(slug, self.grids)}")
        grid = self.grids[slug]
        self.tables.add(slug)
        pick = min if name.startswith("lowest") else max
        if name.endswith("_heading"):
            if rest:
                raise self.error(node, f"{name}() takes only a table.")
            return self.call(extreme(grid, None, pick))
        if name in ("lowest", "highest"):
            column = self.column(grid, rest[0]) if len(rest) == 1 else None
            if column is None:
                raise self.error(node, f"{name}() takes a table and a column, both in quotes.")
            return self.call(extreme(grid, column, pick))
        keys = rest if name == "listed" else rest[1:]
        if len(keys) != len(grid.keys) or not keys:
            names = ", ".join(key.name for key in grid.keys) or "none, so it cannot be looked up"
            start = "the table" if name == "listed" else "the table, a column"
            raise self.error(node, f"{name}() takes {start}, then each key. This table's keys are: {names}.")
        for key, keyed in zip(keys, grid.keys, strict=True):
            if keyed.type == "range" and self.kind(key) == "text":
                raise self.error(key, f"This is text, but the key “{keyed.name}” is a range, which takes a number.")
        wanted = [self.translate(key) for key in keys]
        if name == "listed":
            return f"({self.table_read(cell_reader(grid, grid.keys[0].name, or_blank=True), wanted)} is not None)"
        column = self.column(grid, rest[0])
        if column is None:
            wanted.append(self.translate(rest[0]))
        if name in ("interpolate", "tiered"):
            return self.table_read(self.scale_reader(name, node, grid, column), wanted)
        read = cell_reader(grid, column, or_blank=name != "lookup")
        return self.table_read(fixed(read) if all(isinstance(part, ast.Constant) for part in rest) else read, wanted)

    def table_read(self, read: Reader, wanted: list[str]) -> str:
        """A cell that is read in a loop is one of many, so it is not noted as the step's own."""
        scope = self.call(operators.aside, "scope") if self.loop_items else "scope"
        return self.call(read, scope, f"({', '.join(wanted)},)")

    def scale_reader(self, name: str, node: ast.Call, grid: Grid, column: str | None) -> Reader:
        last = grid.keys[-1]
        if column and not grid.column[column].numeric:
            raise self.error(
                node.args[1], f"{name}() needs a column of figures, and this is {grid.column[column].type}."
            )
        if name == "tiered":
            if last.type != "range":
                raise self.error(node, f"tiered() needs a range as the table's last key, and “{last.name}” is not one.")
            return tiers(grid, column)
        if last.type not in NUMERIC or any(key.type == "range" for key in grid.keys):
            raise self.error(node, "interpolate() needs a table whose last key is a number, and with no range key.")
        return interpolation(grid, column)

    def column(self, grid: Grid, node: ast.expr) -> str | None:
        """None when a formula chooses it."""
        if not isinstance(node, ast.Constant) or not isinstance(node.value, str):
            return None
        if node.value not in grid.column:
            hint = did_you_mean(node.value, grid.column)
            raise self.error(node, f"The table “{grid.slug}” has no column “{node.value}”.{hint}")
        return node.value
