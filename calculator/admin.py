"""Django looks here for the app's staff pages."""

from calculator.plans.admin import model_admin  # noqa: F401
