"""The staff pages for plans."""

from calculator.admin import plans  # noqa: F401
