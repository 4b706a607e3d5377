from django.apps import AppConfig


class CalculatorConfig(AppConfig):
    name = "calculator"

    def ready(self) -> None:
        from calculator.provider import EditionPlans
        from manual import registry

        registry.register(EditionPlans())
