"""A plan that rounds its total alone. Its lines show to the cent, and one more line takes up the difference."""

from calculator.engine.spec import PlanSpec, StepSpec

NAME = "total_rounding"


def with_rounding_step(spec: PlanSpec) -> PlanSpec:
    lines = [step for step in spec.steps if step.line and step.scope == "vehicle"]
    if not (spec.round_total and lines):
        return spec
    amounts = ", ".join(f"sum({step.name})" if step.repeat else step.name for step in lines)
    in_cents = ", ".join(
        f"sum(round(each, 2) for each in {step.name} if given(each))" if step.repeat else f"round(sum({step.name}), 2)"
        for step in lines
    )
    difference = f"round_to(sum({amounts}), {spec.round_total}) - sum({in_cents})"
    rounding = StepSpec(name=NAME, label="Rounding", line=NAME, formula=difference, when=f"{difference} != 0")
    return spec.model_copy(update={"steps": [*spec.steps, rounding]})
