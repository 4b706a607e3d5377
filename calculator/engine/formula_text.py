"""Formulas as they come from a word processor, or from habits learnt in a spreadsheet."""

import ast
import re
from typing import NamedTuple

from cells.spellings import QUOTED

CHOICE = "IF(condition, a, b)"
SIGNS = str.maketrans("‘’“”×÷−", "''\"\"*/-")
SPREADSHEET_SIGN = re.compile(rf"{QUOTED}|^= ?|<>|(?<![<>=!])=(?!=)|(?<=[\d.]) ?%")
# Python has no percentage, so `5%` is parsed as the imaginary number `5j`.
PYTHON_SIGNS = {"<>": "!=", "=": "==", "%": "j"}
OTHER_NAMES = {"roundup": "round_up", "rounddown": "round_down", "mround": "round_to"}
# Spreadsheet functions that Ratebook has in another form.
IN_PLACE_OF = {
    "average": "sum(list) / count(list)",
    "ceiling": "round_up(x / step) * step",
    "floor": "round_down(x / step) * step",
    "iferror": "first(lookup_or_blank(...), b) for a rate that may be missing",
    "ifs": "one IF inside another",
    "isblank": "not given(x)",
    "sqrt": "power(x, 0.5)",
    "today": "effective_date",
    **dict.fromkeys(["int", "trunc"], "round_down(x), which rounds towards zero"),
    **dict.fromkeys(["true", "false"], "TRUE or FALSE with no brackets"),
    **dict.fromkeys(["vlookup", "hlookup", "xlookup", "index"], "lookup('table', 'column', key)"),
}


def plain_formula(text: str) -> str:
    """With straight quotes and plain signs. What stands inside quotes is kept, since it must equal a choice."""
    pieces = re.split(f"({QUOTED})", " ".join(text.split()))
    return "".join(
        piece[0].translate(SIGNS) + piece[1:-1] + piece[-1].translate(SIGNS) if i % 2 else piece.translate(SIGNS)
        for i, piece in enumerate(pieces)
    )


class Spelling(NamedTuple):
    typed: str
    python: str
    origins: list[int]  # for each of Python's characters, and for its end, the place in what was typed

    def span(self, node: ast.expr) -> tuple[int, int]:
        """Where a part stands in what was typed."""
        start, end = (len(self.python.encode()[:at].decode()) for at in (node.col_offset, node.end_col_offset))
        return self.origins[start], self.origins[end]

    def sign_between(self, left: ast.expr, right: ast.expr) -> str:
        return self.typed[self.span(left)[1] : self.span(right)[0]].strip("() ")

    def parse(self) -> ast.expr:
        return ast.parse(self.python, mode="eval").body


def spelling_of(text: str) -> Spelling:
    typed, python, done = plain_formula(text), "", 0
    origins: list[int] = []
    for found in SPREADSHEET_SIGN.finditer(typed):
        sign = PYTHON_SIGNS.get(found[0].strip())
        if sign is not None:
            sign = sign if found.start() else ""
            python += typed[done : found.start()] + sign
            origins += range(done, found.start())
            origins += [found.start() for _ in sign]
            done = found.end()
    return Spelling(typed, python + typed[done:], [*origins, *range(done, len(typed) + 1)])


def is_empty_text(node: ast.expr) -> bool:
    return isinstance(node, ast.Constant) and node.value == ""


def function_name(node: ast.Call) -> str:
    name = ast.unparse(node.func).lower()
    return OTHER_NAMES.get(name, name)


def as_operator(node: ast.Call) -> ast.expr | None:
    """IF, AND, OR and NOT, as the operators that they stand for. None if it has the wrong number of values."""
    match function_name(node), node.args:
        case "if", [test, then, otherwise]:
            return ast.copy_location(ast.IfExp(test, then, otherwise), node)
        case "not", [operand]:
            return ast.copy_location(ast.UnaryOp(ast.Not(), operand), node)
        case "and", [_, *_]:
            return ast.copy_location(ast.BoolOp(ast.And(), node.args), node)
        case "or", [_, *_]:
            return ast.copy_location(ast.BoolOp(ast.Or(), node.args), node)
    return None


class InPlainTerms(ast.NodeTransformer):
    """Leaves one spelling of each function and choice, for everything that reads a formula's tree."""

    def visit_Call(self, node: ast.Call) -> ast.expr:
        self.generic_visit(node)
        if not isinstance(node.func, ast.Name) or node.keywords:
            return node
        node.func.id = function_name(node)
        return as_operator(node) or node


def syntax_cause(error: SyntaxError, text: str) -> str:
    unquoted = re.sub(QUOTED, "''", text)
    if "leading zeros" in error.msg:
        return "put a code in quotes, like '07'"
    if "unterminated" in error.msg:
        return "a quote is not closed. Put text that has an apostrophe in double quotes"
    for habit, advice in (
        (r"(^|[(,=+*/-]) ?if ?\(", f"write a choice as: {CHOICE}"),
        (r"%(?! ?(if|else|and|or|for|in|not)\b) ?[\w.]", "% makes a percentage. For a remainder, write mod(x, y)"),
        (r"=[<>]", "write <= or >="),
        (r";", "put commas between a function's values"),
        (r"[^\d.] ?%(?<!\d %)", "% follows only a number, as in 5%. For a name, write percent(name)"),
        (r"\$", "write an amount without the $"),
        (r"\b(AND|OR|NOT)\b(?! ?\()", "write and, or and not in lower case, or AND(a, b)"),
    ):
        if re.search(habit, unquoted):
            return advice
    return error.msg.replace("invalid syntax", "something is missing or out of place").rstrip(".?")
