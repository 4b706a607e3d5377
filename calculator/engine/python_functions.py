"""Makes a Python function from the compiler's translation of a formula.

A translation holds no character that staff typed. Their names, words and figures, and the functions that they call,
are kept as values, and the translation names each by its number: `v0(scope[v1], v2)`.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

from calculator.engine.lookups import Evaluate

KEPT_SHAPES = 2000


class Values(list[Any]):
    def name(self, value: Any) -> str:
        self.append(value)
        return f"v{len(self) - 1}"


def python_function(translation: str, values: Sequence[Any]) -> Evaluate:
    return _maker(translation, len(values))(*values)


@lru_cache(KEPT_SHAPES)
def _maker(translation: str, values: int) -> Callable[..., Evaluate]:
    """Kept, since many formulas have the same shape, and a plan is compiled again at each key that staff type."""
    parameters = ", ".join(f"v{number}" for number in range(values))
    return eval(f"lambda {parameters}: lambda scope: {translation}", {"__builtins__": {}})
