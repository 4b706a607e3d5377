"""The page that edits a whole plan beside a test risk. It is one form, and each of its buttons sends all of it."""

from copy import deepcopy
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string

from calculator.engine import CompiledPlan, price
from calculator.engine.formatting import show
from calculator.engine.spec import MOST_ROWS, ExampleSpec
from calculator.models import Plan
from calculator.plans.admin import trial
from calculator.plans.admin.example_form import answered, flat_risk
from calculator.plans.admin.frame import rows_url
from calculator.plans.admin.known_premiums import examples_in
from calculator.plans.admin.names import FUNCTIONS
from calculator.plans.admin.outline import outline_of
from calculator.plans.admin.row_editing import RowEdit
from calculator.plans.admin.row_pages import broken_by, names_beside, save_plan, without_row
from calculator.plans.admin.wording import Row, row_name
from calculator.plans.compiled import calculators_using, working_plans, written_fields
from cells.sheets import SheetError
from manual.admin.base import PartAdmin
from manual.admin.forms import REFUSAL, key_in, saw_latest, version_inputs
from manual.admin.navigation import admin_url
from manual.content import content_of

EDITED_PARTS = ("inputs", "steps", "rules")


def editor_page(admin: PartAdmin, request: HttpRequest, plan: Plan) -> HttpResponse:
    """Shows the plan, and changes nothing."""
    return _page(admin, request, plan, _row_at(plan, request.POST.get("open", "")))


def save_and_show(admin: PartAdmin, request: HttpRequest, plan: Plan) -> HttpResponse:
    """Whichever button was pressed, the open row is saved first, so that nothing typed is lost."""
    sent = request.POST
    edit = None if "cancel" in sent else _row_at(plan, sent.get("row", ""), sent)
    if edit and "remove" in sent:
        return _page(admin, request, plan, None if _remove(request, plan, edit) else edit)
    if edit and edit.has_changes:
        fields = edit.edited()
        if fields is None:
            return _page(admin, request, plan, edit)
        name = row_name(edit.part, fields[edit.part][edit.index])
        save_plan(request, plan, fields, f"{name} {'changed' if edit.row else 'added'}", edit.others)
        plan.edition.refresh_from_db()
    if "keep" in sent or "load" in sent:
        _add_examples(request, plan)
    return editor_page(admin, request, plan)


def try_it(request: HttpRequest, plan: Plan) -> HttpResponse:
    """What the plan would give with the open row as it is typed. Nothing is saved."""
    edit = _row_at(plan, request.POST.get("row", ""), request.POST)
    fields = edit.edited() if edit and edit.has_changes else None
    errors = {}
    if edit and edit.has_changes and fields is None:
        errors = {name: str(faults) for name, faults in edit.form.errors.items()}
        errors["elsewhere"] = render_to_string("admin/plans/_elsewhere.html", {"edit": edit})
    compiled = _compiled(plan, edit.compiled if edit and fields else None)
    steps, own = list(plan.steps), []
    if edit and fields and edit.part == "steps":
        own = [fields["steps"][edit.index]]
        steps = [own[0] if step == edit.row else step for step in steps]
    context = _priced(compiled, trial.risk_in(request.POST), steps + own)
    answer = render_to_string("admin/plans/_answer.html", context | {"plan": plan, "is_stale": bool(errors)})
    values = context["values"]
    return JsonResponse(
        {"values": values, "own": values[-1] if own and values else "", "errors": errors, "answer": answer}
    )


def _row_at(plan: Plan, place: str, sent: Any = None) -> RowEdit | None:
    """`place` is such as steps.3, or steps.new."""
    part, _, number = place.partition(".")
    if part not in EDITED_PARTS or not (number == "new" or (number.isdecimal() and len(number) < 5)):
        return None
    return RowEdit(plan, part, None if number == "new" else int(number), sent)


def _compiled(plan: Plan, working: dict[str, CompiledPlan] | None = None) -> CompiledPlan | None:
    """The plan, or for a shared part the first calculator that includes it. None while it has problems."""
    content = content_of(plan.edition)
    slugs = calculators_using(plan.slug, content.plans_and_parts) if plan.shared_part else [plan.slug]
    working = working_plans(content) if working is None else working
    return working.get(slugs[0]) if slugs else None


def _priced(compiled: CompiledPlan | None, risk: dict[str, str], steps: list[Row]) -> dict[str, Any]:
    if compiled is None:
        return {"values": []}
    result = price(compiled, trial.answers_for(compiled, risk))
    return {"result": result, "total": show(result.total, "money"), "values": trial.step_values(steps, result)}


def _remove(request: HttpRequest, plan: Plan, edit: RowEdit) -> bool:
    if not (edit.row and saw_latest(request.POST, plan)):
        messages.error(request, REFUSAL)
        return False
    fields, others = without_row(plan, edit.part, edit.index)
    broken = broken_by(plan, fields, others)
    for problem in broken[:5]:
        messages.error(request, problem)
    if broken:
        messages.error(request, "It was not removed, because those rows need it.")
    else:
        save_plan(request, plan, fields, f"{row_name(edit.part, edit.row)} removed", others)
        plan.edition.refresh_from_db()
    return not broken


def _add_examples(request: HttpRequest, plan: Plan) -> None:
    compiled, fields = _compiled(plan), deepcopy(plan.fields())
    try:
        if compiled is None or plan.shared_part:
            raise SheetError("Examples belong to a calculator that has no problems to mend.")
        if "keep" in request.POST:
            risk = trial.answers_for(compiled, trial.risk_in(request.POST))
            examples = [{"name": ", ".join(risk.values())[:200] or "No answers"} | answered(compiled, risk)]
        elif "premiums" in request.FILES:
            examples = examples_in(request.FILES["premiums"], compiled)  # type: ignore[arg-type]
        else:
            raise SheetError("Choose the workbook of known premiums first.")
        stored = (ExampleSpec.model_validate(example).stored() for example in examples)
        added = [example for example in stored if example not in plan.examples]
        if len(plan.examples) + len(added) > MOST_ROWS["examples"]:
            raise SheetError(f"A plan has at most {MOST_ROWS['examples']:,} examples.")
    except SheetError as error:
        messages.error(request, str(error))
        return
    fields["examples"] += added
    save_plan(request, plan, fields, f"{len(added)} {'example' if len(added) == 1 else 'examples'} added", {})
    plan.edition.refresh_from_db()


def _test_risk(request: HttpRequest, compiled: CompiledPlan | None) -> dict[str, str]:
    examples = compiled.spec.examples if compiled else []
    number = key_in(request.POST, "example") if "use_example" in request.POST else None
    if request.method != "POST":
        number = 0
    if number is not None and number < len(examples):
        return {name: answer for name, answer in flat_risk(examples[number].risk).items() if answer}
    return trial.risk_in(request.POST)


def _page(admin: PartAdmin, request: HttpRequest, plan: Plan, edit: RowEdit | None) -> HttpResponse:
    content, compiled = content_of(plan.edition), _compiled(plan)
    can_change, risk = admin.has_change_permission(request, plan), _test_risk(request, compiled)
    users = [
        written_fields(content.plans[slug], content) for slug in calculators_using(plan.slug, content.plans_and_parts)
    ]
    open_place = request.POST["row" if edit.form.is_bound else "open"] if edit else ""
    context = _priced(compiled, risk, plan.steps)
    context |= {
        "can_change": can_change,
        "outline": outline_of(plan.fields(), users, context["values"], open_place),
        "open_place": open_place,
        "is_short": len(plan.inputs) + len(plan.steps) + len(plan.rules) < 40,
        "questions": list(trial.questions(compiled, risk)) if compiled else [],
        "held_answers": [] if compiled else [(trial.PREFIX + name, answer) for name, answer in risk.items()],
        "examples": compiled.spec.examples if compiled else [],
        "included": Plan.objects.filter(edition=plan.edition, slug__in=[each["part"] for each in plan.includes]),
        "action": admin_url(Plan, "editor_save" if can_change else "editor", plan.pk),
        "rows_url": rows_url(plan, "editor"),
    }
    if edit:
        for field in edit.form.fields.values():
            field.disabled = not can_change
        context |= {"edit": edit, "form": edit.form, "completions": _completions(edit)}
        context["is_listed"] = any(group.holds_open_row for _, groups in context["outline"] for group in groups)
        context["version_inputs"] = version_inputs(edit.data, plan, "Save my changes on top of theirs")
    return admin.page(request, "admin/plans/editor.html", plan, "Edit and test", **context)


def _completions(edit: RowEdit) -> dict[str, Any]:
    groups = [group for group in names_beside(edit) if group.heading not in ("Tables", "Functions")]
    names = {name: meaning for group in groups for name, meaning in group.names}
    names |= {call.partition("(")[0] + "(": f"{call}: {meaning}" for call, meaning in FUNCTIONS.items()}
    grids = edit.content.grids.values()
    return {
        "names": names,
        "tables": {grid.slug: f"{grid.title}. Keys: {', '.join(key.name for key in grid.keys)}" for grid in grids},
        "columns": {grid.slug: {column.name: column.heading for column in grid.columns} for grid in grids},
    }
