"""Tells 5%, which is 0.05, from a percent input or cell, which holds 5. Mixing them is a hundredfold mistake."""

import ast
from collections.abc import Callable, Iterator

FRACTION, POINTS = "fraction", "points"
MIXED = "5% is 0.05, but a percent input or cell holds 5. Leave out the %, or put the other in percent()."
UNCONVERTED = "A percent input or cell holds 5 for 5%, so this makes a factor of 6, not 1.05. Put it in percent()."
KEEP_THEIR_SCALE = ("min", "max", "clamp", "sum", "first", "abs")
ScaleOf = Callable[[ast.expr], str]


def alike(node: ast.AST) -> list[ast.expr]:
    """The parts of a node that are added, compared or chosen between, and so must be on one scale."""
    match node:
        case ast.BinOp(left, ast.Add() | ast.Sub(), right) | ast.IfExp(_, left, right):
            return [left, right]
        case ast.Compare(left, _, others):
            return [left, *others]
        case ast.UnaryOp(ast.USub() | ast.UAdd(), operand) | ast.GeneratorExp(operand) | ast.ListComp(operand):
            return [operand]
        case ast.Tuple(items) | ast.List(items):
            return items
        case ast.Call(ast.Name(name), values) if name in KEEP_THEIR_SCALE:
            return values
        case ast.Call(ast.Name("round" | "round_up" | "round_down" | "round_to"), values):
            return values[:1]
        case ast.BinOp(part, ast.Mult() | ast.Div(), times) if _is_a_count(times):
            return [part]
        case ast.BinOp(times, ast.Mult(), part) if _is_a_count(times):
            return [part]
    return []


def _is_a_count(node: ast.expr) -> bool:
    """Twice a percentage is on the same scale. Ten or a hundred times one may be a conversion."""
    return isinstance(node, ast.Constant) and type(node.value) is int and 0 < node.value < 10


def scale(node: ast.expr, of_leaf: ScaleOf) -> str:
    if isinstance(node, ast.Constant) and isinstance(node.value, complex):
        return FRACTION
    if isinstance(node, ast.Compare):
        return ""
    return next(filter(None, (scale(part, of_leaf) for part in alike(node))), "") or of_leaf(node)


def mixtures(tree: ast.expr, of_leaf: ScaleOf) -> Iterator[ast.expr]:
    for node in ast.walk(tree):
        scales = {scale(part, of_leaf) for part in alike(node)}
        if isinstance(node, ast.Call) and ast.unparse(node.func) == "percent":
            scales = {POINTS, *(scale(part, of_leaf) for part in node.args)}
        if isinstance(node, ast.expr) and {FRACTION, POINTS} <= scales:
            yield node


def unconverted(tree: ast.expr, of_leaf: ScaleOf) -> Iterator[ast.expr]:
    """`base * (1 + surcharge)` is right in a spreadsheet, whose percent cells hold 0.05."""
    for node in ast.walk(tree):
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult):
            for factor in (node.left, node.right):
                match factor:
                    case ast.BinOp(ast.Constant(1), ast.Add() | ast.Sub(), part) | ast.BinOp(
                        part, ast.Add(), ast.Constant(1)
                    ):
                        if scale(part, of_leaf) == POINTS:
                            yield factor
