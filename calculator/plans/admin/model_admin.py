"""The plan admin. Its own form holds the settings; inputs, steps, rules and examples each have a page of rows."""

from functools import partial
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern
from django.utils.html import format_html
from django.views.decorators.http import require_POST

from calculator.models import Plan
from calculator.plans.admin import editor
from calculator.plans.admin.frame import plan_context, rows_url
from calculator.plans.admin.row_fields import SectionMenu, UncheckedRules, tick
from calculator.plans.admin.row_pages import RowPages
from calculator.plans.admin.wording import PARTS, row_changes
from manual.admin.base import PartAdmin
from manual.admin.differences import COMPARERS
from manual.admin.forms import TitledPartForm, text_area
from manual.admin.navigation import Crumb
from manual.content import content_of
from manual.links import Links

COMPARERS.update({f"plan.{part}": row_changes(part) for part in PARTS})


class SettingsForm(TitledPartForm):
    section = SectionMenu(label="Section that explains it")
    date_input = forms.ChoiceField(label="Date that picks the edition", initial="effective_date")
    prices = forms.CharField(
        label="What it prices",
        max_length=40,
        required=False,
        help_text="The word that pages use for one risk, such as vehicle, dwelling or policy.",
    )
    shared_part = tick(
        "A shared part", "It is no calculator by itself. Other plans include its inputs, steps and rules."
    )
    unchecked = UncheckedRules()

    class Meta:
        model = Plan
        fields = [
            "title",
            "slug",
            "description",
            "section",
            "total_label",
            "round_total",
            "prices",
            "date_input",
            "position",
            "shared_part",
            "unchecked",
        ]
        widgets = {"description": text_area(2)}
        labels = {"round_total": "Round the total to"}
        help_texts = {
            "round_total": "Such as 1 or 5. Its lines then need no rounding of their own.",
            "total_label": "What the total is called, such as Premium or Refund.",
            "position": "Its order in the manual's list of calculators.",
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        plan, fields = self.instance, dict[str, Any](self.fields)
        fields["section"].offer(content_of(plan.edition), plan.section)
        fields["unchecked"].offer(content_of(plan.edition))
        dates = {
            row["name"]: row["label"] for row in plan.inputs if row.get("type") == "date" and not row.get("parent")
        }
        fields["date_input"].choices = {plan.date_input: plan.date_input, "effective_date": "Effective date"} | dates

    def clean_prices(self) -> str:
        return str(self.cleaned_data["prices"] or self.instance.prices)


@admin.register(Plan)
class PlanAdmin(PartAdmin):
    form = SettingsForm
    tab_position = 30
    change_form_template = "admin/plans/settings.html"
    list_display = ["name", "holds", "calculator"]
    list_display_links = None

    def get_urls(self) -> list[URLPattern]:
        pages = [RowPages(self, part) for part in PARTS]
        routes = [self.edition_route("keep/<slug:slug>/", pages[-1].keep, "keep", writes=False)]
        routes += [
            self.part_route("edit/", partial(editor.editor_page, self), "editor", writes=False),
            self.part_route("edit/save/", partial(editor.save_and_show, self), "editor_save"),
            self.part_route("edit/try/", require_POST(editor.try_it), "editor_try", writes=False),
        ]
        for each in pages:
            routes += [
                self.part_route(f"{each.part}/", each.listing, each.part),
                self.part_route(f"{each.part}/add/", each.edit, f"{each.part}_add"),
                self.part_route(f"{each.part}/step/", require_POST(each.step), f"{each.part}_step"),
                self.part_route(f"{each.part}/<int:number>/", each.edit, f"{each.part}_edit"),
                self.part_route(f"{each.part}/<int:number>/remove/", each.remove, f"{each.part}_remove"),
            ]
        return [*routes, *super().get_urls()]

    def holds(self, plan: Plan) -> str:
        counts = ((len(getattr(plan, part)), part) for part in PARTS if part != "includes" or plan.includes)
        return ", ".join(f"{count} {part[:-1] if count == 1 else part}" for count, part in counts)

    def calculator(self, plan: Plan) -> str:
        if plan.shared_part:
            return "Shared part"
        url = Links(plan.edition, pinned=True).plan(plan.slug)
        return format_html('<a href="{}">Try it<span class="unseen">: {}</span></a>', url, plan.title)

    def get_queryset(self, request: HttpRequest) -> Any:
        return super().get_queryset(request).select_related("edition__manual")

    def crumb(self, record: Any) -> Crumb:
        return (str(record), rows_url(record, "editor")) if record and record.pk else super().crumb(record)

    def place(self, request: HttpRequest, record: Any, *crumbs: Crumb) -> dict[str, Any]:
        return super().place(request, record, *crumbs) | (plan_context(record) if record.pk else {})

    def render_change_form(self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any) -> Any:
        return super().render_change_form(request, context | {"show_save_and_add_another": False}, *args, **kwargs)

    def response_add(self, request: HttpRequest, obj: Any, post_url_continue: str | None = None) -> HttpResponse:
        messages.success(request, f"Added “{obj}”. Now add its inputs, then its steps.")
        return redirect(rows_url(obj, "inputs"))
