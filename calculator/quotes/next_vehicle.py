"""The answers that a quote's next vehicle starts with: the policy's own, and the last vehicle's use and covers."""

from calculator.engine.inputs import Input
from calculator.quotes import schedule
from calculator.quotes.quoter import Quote


def starting_answers(policy: Quote, vehicles: list[schedule.Vehicle]) -> dict[str, str]:
    if not vehicles:
        return {}
    shared = schedule.answers_to(vehicles[0]["risk"], policy.plan.shared)
    own = (_uses(policy) | _covers(policy)).difference(policy.plan.shared)
    lists = schedule.shared_lists(vehicles, policy.plan)
    return schedule.with_lists(shared, lists) | schedule.answers_to(vehicles[-1]["risk"], own)


def _uses(policy: Quote) -> set[str]:
    """The inputs that name a row of a class table, and those that such a row stands in for."""
    class_tables = {grid.slug for grid in policy.content.with_role("classes")}
    names = set()
    for spec in policy.plan.spec.inputs:
        if spec.table in class_tables:
            names |= {spec.parent or spec.name, *spec.replaces}
    return names


def _covers(policy: Quote) -> set[str]:
    """What is ticked or chosen beside the limits and deductibles. A typed figure is about one vehicle only."""
    items = policy.plan.inputs.values()
    groups = {item.spec.group for item in items if item.spec.compare}
    return {item.spec.name for item in items if item.spec.compare or (item.spec.group in groups and _is_picked(item))}


def _is_picked(item: Input) -> bool:
    return bool(item.spec.group) and (item.spec.type == "boolean" or bool(item.choices and not item.spec.open))
