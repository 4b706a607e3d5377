"""The calculator app's start-up: it registers its plans with the manual app."""

from django.apps import AppConfig
from django.contrib.auth.signals import user_logged_in


class CalculatorConfig(AppConfig):
    name = "calculator"
    default = True

    def ready(self) -> None:
        from calculator.models.work import claim_work
        from calculator.plans.provider import EditionPlans
        from manual import registry

        registry.register(EditionPlans())
        user_logged_in.connect(claim_work)


class PricingConfig(AppConfig):
    """For a process that only prices, and so needs none of the checks or the admin."""

    name = "calculator"

    def ready(self) -> None:
        from calculator.plans.loader import StoredPlans
        from manual.content import Content

        Content.plan_loader = StoredPlans()
