"""The settings of `ratebook quote`, which starts in half the time and memory without the site's apps."""

from ratebook.settings import *  # noqa: F403

INSTALLED_APPS = [
    "manual",
    "manual.access",
    "manual.brokerages",
    "calculator.apps.PricingConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
]
