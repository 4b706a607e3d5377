"""Prices a risk with each of its answers to one question, such as its uses, and keeps the highest rated."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from calculator.engine.findings import SEVERITY, Finding
from calculator.engine.formatting import show
from calculator.engine.inputs import Input, Inputs, is_blank
from calculator.engine.other_vehicles import RELIANCE
from calculator.engine.resolver import Resolution
from calculator.engine.results import Result

MAX_OTHER_ANSWERS = 5
PriceTogether = Callable[[list[Resolution]], list[Result]]


@dataclass(frozen=True)
class Variant:
    """A risk with one of its answers in the question's place. The answer that stood there takes the place left."""

    resolution: Resolution
    place: str  # where the answer was entered, such as `use` or `other_uses.2.use`


def may_have_other_answers(inputs: Inputs, risk: Mapping[str, Any]) -> bool:
    """Quick, since few risks do. A name that is no input may be a list's field, such as `other_uses.1.use`."""
    field = inputs.other_answers
    return field is not None and (field.spec.parent in risk or not risk.keys() <= inputs.keys())


def price_highest(inputs: Inputs, resolutions: list[Resolution], price_together: PriceTogether) -> list[Result]:
    """`price_together` prices a policy's risks on their first answers alone."""
    field = inputs.other_answers
    if field is None:
        return price_together(resolutions)
    question = inputs[field.spec.also_answers]
    variants = {
        index: its_variants
        for index, resolution in enumerate(resolutions)
        if (its_variants := _variants(inputs, field, resolution))
    }
    if not variants:
        return price_together(resolutions)

    chosen = list(resolutions)
    trials = _try_each(variants, chosen, price_together)
    for index, results in trials.items():
        chosen[index] = variants[index][_highest(results)].resolution
    # A risk that follows another, as a trailer does, is compared again now that the other's answer is settled.
    followers = {index: variants[index] for index, results in trials.items() if any(map(_follows_another, results))}
    trials |= _try_each(followers, chosen, price_together)

    for index, results in trials.items():
        highest = variants[index][_highest(results)].resolution
        chosen[index] = replace(highest, findings=highest.findings + _comparison(question, variants[index], results))
    priced = price_together([_fresh(resolution) for resolution in chosen])
    for index, results in trials.items():
        variant = variants[index][_highest(results)]
        priced[index].findings = [
            finding if finding in chosen[index].findings else _beside_its_answer(finding, question, variant)
            for finding in priced[index].findings
        ]
    return priced


def _variants(inputs: Inputs, field: Input, resolution: Resolution) -> list[Variant]:
    """Empty for a risk with one answer."""
    question, list_name, name = field.spec.also_answers, field.spec.parent, field.spec.name
    answers = inputs.copied_answers(resolution.risk)
    items = answers.get(list_name)
    if not isinstance(items, list):
        return []
    rows = [row for row, item in enumerate(items) if isinstance(item, dict) and not is_blank(item.get(name))]
    if not rows:
        return []
    variants = [Variant(resolution, question)]
    if len(rows) > MAX_OTHER_ANSWERS:
        refusal = Finding("invalid", f"{inputs[list_name].spec.label}: Give at most {MAX_OTHER_ANSWERS}.", list_name)
        return [Variant(replace(resolution, findings=[*resolution.findings, refusal]), question)]
    descriptions = {name: words for name, words in resolution.descriptions.items() if name != question}
    for row in rows:
        swapped = [*items[:row], items[row] | {name: answers.get(question)}, *items[row + 1 :]]
        risk = answers | {question: items[row][name], list_name: swapped}
        place = f"{list_name}.{row + 1}.{name}"
        variants.append(Variant(replace(resolution, risk=risk, descriptions=descriptions), place))
    return variants


def _try_each(
    variants: dict[int, list[Variant]], others: list[Resolution], price_together: PriceTogether
) -> dict[int, list[Result]]:
    """The policy is priced once for all the first answers, once for all the second, and so on."""
    trials: dict[int, list[Result]] = {index: [] for index in variants}
    for turn in range(max(map(len, variants.values()), default=0)):
        on_trial = {index: listed[turn].resolution for index, listed in variants.items() if turn < len(listed)}
        results = price_together([_fresh(on_trial.get(index, other)) for index, other in enumerate(others)])
        for index in on_trial:
            trials[index].append(results[index])
    return trials


def _fresh(resolution: Resolution) -> Resolution:
    """Pricing adds to the findings that it is handed."""
    return replace(resolution, findings=list(resolution.findings))


def _follows_another(result: Result) -> bool:
    reliance = result.scope.get(RELIANCE)
    return reliance is not None and bool(reliance.on_prices - {reliance.number})


def _highest(results: list[Result]) -> int:
    """An answer with no premium outranks the rest, since nothing shows that it would cost less."""

    def rank(index: int) -> tuple[bool, Decimal, int]:
        result = results[index]
        return result.total is None, result.total or Decimal(0), SEVERITY[result.status]

    return max(range(len(results)), key=rank)


def _comparison(question: Input, variants: list[Variant], results: list[Result]) -> list[Finding]:
    """Says which answer applied, and carries over what the others would be referred for."""
    highest = results[_highest(results)]
    if highest.status == "invalid":
        return []
    names = [f"“{question.show(result.scope.get(question.spec.name))}”" for result in results]
    applied = f"{question.spec.label}: {names[_highest(results)]} applies"
    if highest.total is None:
        message = f"{applied}, since it has the worst outcome."
    else:
        totals = [f"{show(result.total, 'money')} for {name}" for name, result in zip(names, results, strict=True)]
        message = f"{applied}, as the highest rated: {'; '.join(totals)}."
    findings = [Finding("notice", message, question.spec.name)]
    said = {finding.message for finding in highest.findings}
    for name, variant, result in zip(names, variants, results, strict=True):
        for finding in result.findings:
            if finding.kind != "notice" and finding.message not in said:
                placed = _beside_its_answer(finding, question, variant)
                findings.append(placed._replace(message=f"For {name}: {finding.message}"))
    return findings


def _beside_its_answer(finding: Finding, question: Input, variant: Variant) -> Finding:
    places = {question.spec.name: variant.place, variant.place: question.spec.name}
    return finding._replace(input=places[finding.input]) if finding.input in places else finding
