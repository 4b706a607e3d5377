"""The page on which a draft is submitted, and on which a publisher sees all of it and approves or returns it."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from manual import registry
from manual.actions.base import ActionRefused
from manual.actions.review import review
from manual.admin.editions.forms import SeenForm
from manual.admin.editions.overview import review_of
from manual.admin.editions.pages import edition_page
from manual.admin.forms import text_area
from manual.approvals.models import ReviewStep
from manual.changes.comparison import compare_editions
from manual.checks import check_edition
from manual.content import content_of
from manual.reading import Reading

SHOWN_FAULTS = 8  # more would push the changes out of sight


class ReviewForm(SeenForm):
    comment = forms.CharField(required=False, max_length=5000, widget=text_area(3))


def approval_page(request: HttpRequest, reading: Reading) -> HttpResponse:
    form, draft = ReviewForm(request.POST or None), reading.edition
    kind = request.POST.get("kind", "")
    if form.is_valid() and kind in ReviewStep.Kind.values:
        try:
            step = review(request.user, draft, form.cleaned_data["seen"], kind, form.cleaned_data["comment"])
        except ActionRefused as refusal:
            form.add_error(None, str(refusal))
        else:
            messages.success(request, f"{step}.")
            return redirect(request.path)
    context = review_of(reading) | {"form": form, "steps": ReviewStep.objects.filter(edition=draft)}
    faults = sorted(check_edition(reading.content), key=lambda fault: not fault.is_error)
    context |= {"faults": faults[:SHOWN_FAULTS], "left_out": len(faults[SHOWN_FAULTS:])}
    previous = reading.visible.previous(draft)
    if previous:
        earlier = content_of(previous)
        context["groups"] = compare_editions(earlier, reading.content)
        context["impacts"] = registry.plans.impacts(earlier, reading.content)
    return edition_page(request, reading, "admin/editions/approval.html", "Approval", **context)
