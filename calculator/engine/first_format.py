"""Reads the `carries` setting of plans in folder format 1 as the settings that have taken its place."""

from collections.abc import Mapping

from calculator.engine.spec import PlanSpec
from cells.grid import Grid

IN_LOOKUP = {"model_year": "column", "list_price": "band", "heavy": "band only"}


def with_current_settings(spec: PlanSpec, grids: Mapping[str, Grid]) -> PlanSpec:
    if not any(item.carries for item in spec.inputs):
        return spec
    vehicles = {slug for slug, grid in grids.items() if grid.role == "rate_groups"}
    vehicle = next((i for i in spec.inputs if i.table in vehicles and i.type == "text" and not i.parent), None)
    inputs = list(spec.inputs)
    for index, item in enumerate(inputs):
        settings = {"in_lookup": item.in_lookup or IN_LOOKUP.get(item.carries, "")}
        if vehicle and item.carries == "model_year" and item.type == "integer" and not item.parent:
            settings["in_words_of"] = item.in_words_of or vehicle.name
        inputs[index] = item.model_copy(update=settings)
    return spec.model_copy(update={"inputs": inputs})
