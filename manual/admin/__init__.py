"""The staff pages."""

from manual.admin import editions  # noqa: F401
