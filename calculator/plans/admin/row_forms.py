"""The form of one input, step or rule. Each has a field for every field of its record in engine/spec.py."""

from functools import cached_property
from typing import Any, ClassVar

from django import forms
from pydantic import ValidationError

from calculator.engine.compiling import EDITION_INPUTS
from calculator.engine.spec import IncludeSpec, InputSpec, RuleSpec, StepSpec
from calculator.plans.admin.row_fields import MenuField, Pairs, SectionMenu, formula_box, tick, tidy_pairs, words
from calculator.plans.compiled import calculators_using, written_fields
from cells.matching.words import comma_list
from cells.records import Record, faults
from manual.admin.forms import TYPES, KeepsText, text_area
from manual.content import Content

Row = dict[str, Any]
NAME_HELP = "What formulas call it: lower-case letters, digits and _. A new name is carried into the rest of the plan."
FOR_EACH_HELP = (
    "Covers, with commas. Write <cover> where each one's name goes. Neighbours that have this repeat together."
)
SCOPES = {"vehicle": "Each vehicle", "policy": "The whole policy, once"}
INPUT_TYPES = TYPES | {"boolean": "Yes or no", "date": "Date", "list": "List, such as drivers"}
INPUT_TYPES |= {"vin": "VIN", "weight": "Weight, in kg or lb"}
IN_LOOKUP = {
    "": "—",
    "column": "Picks the numbered column, as a year does",
    "band": "Picks the band, as a price does",
    "band only": "When ticked, only the table of bands applies",
}
CARRIED = {"": "—", "model_year": "The model year", "list_price": "The list price", "heavy": "Whether it is heavy"}
ON_QUOTE = {
    "": "—",
    "no_charge": "A cover at no charge",
    "valid_days": "The days that the quote stands for",
    "payment": "A payment",
}
OUTCOMES = {"notice": "Notice", "refer": "Refer to an underwriter", "decline": "Decline", "invalid": "Invalid input"}


class RowForm(KeepsText, forms.Form):
    spec: ClassVar[type[Record]]
    # Headings, with the field that each starts at. All but the first fold away while they are empty.
    groups: ClassVar[dict[str, str]] = {}

    def __init__(self, data: Any, row: Row, plan: Row, content: Content) -> None:
        """`row` is empty for a new one, and `plan` holds the plan's fields."""
        self.plan, self.content = plan, content
        defaults = {
            name: "" if field.is_required() else field.default for name, field in self.spec.model_fields.items()
        }
        super().__init__(data, initial=self.shown(defaults | row))
        self.blank = self.shown(defaults)
        for name, field in self.fields.items():
            if isinstance(field, SectionMenu):
                field.offer(content, self.initial[name])
            elif isinstance(field.widget, forms.TextInput) and "\n" in self.initial[name].strip():
                field.widget = text_area(2)  # a one-line box would drop the line breaks
        self.fill_menus()

    @cached_property
    def full(self) -> Row:
        """The plan with the rows that it includes."""
        return written_fields(self.plan, self.content)

    @cached_property
    def inputs(self) -> list[Row]:
        """Those that a row can name: the plan's own as they are written, and those that it is priced beside."""
        plans = self.content.plans_and_parts
        slug = next((slug for slug, fields in plans.items() if fields == self.plan), "")
        beside = [written_fields(plans[other], self.content) for other in calculators_using(slug, plans)]
        rows = (row for fields in (self.plan, self.full, *beside) for row in fields["inputs"])
        return list({(row.get("parent"), row["name"]): row for row in rows}.values())

    def fill_menus(self) -> None:
        pass

    def fill(self, name: str, choices: Any) -> None:
        menu = self.fields[name]
        assert isinstance(menu, MenuField)
        menu.fill(choices, self.initial[name])

    def shown(self, row: Row) -> Row:
        """A row as the form's fields hold it."""
        return row

    def stored(self, typed: Row) -> Row:
        """The other way."""
        return typed

    def onto(self, row: Row) -> Row | None:
        """`row` with the fields that were changed in this form. None, with errors on the form, if that is no row."""
        before, after = self.stored(dict(self.initial)), self.stored(self.cleaned_data)
        changes = {name: after[name] for name in self.spec.model_fields if not row or after[name] != before[name]}
        try:
            return self.spec.model_validate(row | changes).stored() if changes else row
        except ValidationError as error:
            for place, message in faults(error):
                if place[0] not in self.errors:
                    self.add_error(str(place[0]), message)
            return None

    @property
    def sections(self) -> list[tuple[str, list[forms.BoundField], bool]]:
        """Each heading, its fields, and whether it is open."""
        grouped: list[tuple[str, list[forms.BoundField]]] = [("", [])]
        for field in self.visible_fields():
            if field.name in self.groups:
                grouped.append((self.groups[field.name], []))
            grouped[-1][1].append(field)
        return [
            (heading, fields, any(f.errors or (f.value() or "") != (self.blank.get(f.name) or "") for f in fields))
            for heading, fields in grouped
        ]


class InputForm(RowForm):
    spec = InputSpec
    groups = {"table": "Choices", "minimum": "Limits and conditions", "parent": "Lists, policies and lookups"}

    label = words("Label", "What the broker sees.", required=True)
    name = words("Name", NAME_HELP, required=True)
    type = MenuField("Type", choices=INPUT_TYPES)
    default = words("Default", "Used when nothing is entered. For a date, you can write today.")
    group = words("Group", "The heading that it stands under on the form.")
    help = words("Help", "Shown under it on the form.", rows=1)
    always_required = tick("Always needed")
    folded = tick("Fold its group away until it is opened")
    table = MenuField("Table of choices", "A long one becomes a type-ahead.")
    column = MenuField("Column of choices", "A column of figures gives a Text input its own type.")
    label_column = MenuField("Column of their labels", "Empty shows the choices as they are.")
    choices = Pairs(
        "Listed choices", ("Value", "Label"), "The label is optional. Empty a row to remove it.", ordered=True
    )
    open = tick("Also accept a value that is not a choice")
    compare = tick("Show what each other choice would cost")
    broker_only = tick("Leave it off the client’s quote")
    minimum = words("Minimum", "For a number. Empty is 0.")
    maximum = words("Maximum")
    required = formula_box("Needed when", "A condition on other inputs, for one that is not always needed.")
    shown_when = formula_box("Shown when", "A condition on inputs or steps. One that holds an answer is always shown.")
    assumes = words("Assumed while it is unanswered", "Such as: No at-fault accidents in three years.")
    parent = MenuField("Field of the list", "Asks it for each item of that list, such as each driver's age.")
    choices_from = words("Names an item of", "The name of a list. The answer must be the first field of an item.")
    also_answers = words("Another answer to", "For a list's field: an input's name. The highest rated answer applies.")
    in_words_of = words(
        "May be typed in", "The name of an input with a table. A year or a VIN typed there answers this one."
    )
    worked_out = formula_box("Worked out from", "A formula of other inputs, for when this one is left empty.")
    from_vin = formula_box(
        "A VIN fills it with", "A formula of description, year, make, model, fuel or weight (in kg)."
    )
    in_lookup = MenuField(
        "In the rate group lookup", "The lookup asks it, and carries the answer here.", choices=IN_LOOKUP
    )
    carries = MenuField("Lookups fill it with", "An older form of the setting above.", choices=CARRIED)
    replaces = words("Replaces", "Names of inputs, with commas, to clear when this one comes from a lookup.")
    headings = words("Usual headings", "What clients' spreadsheets call it, with commas, such as: Year, Yr.")
    shared = tick("Ask it once for a policy of several vehicles")
    from_quote = words("A quote fills it with", "Such as total, or the name of an input of the quoted calculator.")
    for_each = words("Written out for each of", FOR_EACH_HELP)

    def fill_menus(self) -> None:
        grids = sorted(self.content.grids.values(), key=lambda grid: grid.title.casefold())
        self.fill("table", [(grid.slug, grid.title) for grid in grids])
        grids.sort(key=lambda grid: grid.slug != self["table"].value())  # a name is selected where it first stands
        for name in ("column", "label_column"):
            self.fill(name, [(grid.slug, [(c.name, c.heading) for c in grid.columns]) for grid in grids])
        if not self["carries"].value():
            self.fields["carries"].widget = forms.HiddenInput()
        self.fill("parent", [(row["name"], row["label"]) for row in self.inputs if row.get("type") == "list"])

    def shown(self, row: Row) -> Row:
        condition = "" if row["required"] in ("true", "false") else row["required"]
        lists = {"choices": tidy_pairs(row["choices"]), "replaces": ", ".join(row["replaces"])}
        lists["headings"] = ", ".join(row["headings"])
        return row | lists | {"always_required": row["required"] == "true", "required": condition}

    def stored(self, typed: Row) -> Row:
        required = "true" if typed["always_required"] else typed["required"]
        replaces, headings = typed["replaces"].replace(",", " ").split(), comma_list(typed["headings"])
        return typed | {"required": required, "replaces": replaces, "headings": headings}

    def clean(self) -> Row:
        typed = super().clean()
        if typed.get("always_required") and typed.get("required"):
            self.add_error("required", "It is ticked as always needed. Untick that, or leave this empty.")
        if typed.get("table") and typed.get("column") == "":
            self.add_error("column", "Choose the column that holds the choices.")
        if typed.get("column") and typed.get("table") == "":
            self.add_error("table", "Choose the table that the column is in.")
        grid = self.content.grids.get(typed.get("table", ""))
        column = grid.column.get(typed.get("column", "")) if grid else None
        if column and column.numeric and typed.get("type") == "text" and {"table", "column"} & {*self.changed_data}:
            typed["type"] = column.type  # as text, its figures would lose their $ and could not be compared
        return typed


class StepForm(RowForm):
    spec = StepSpec
    groups = {
        "when": "Conditions",
        "value": "Showing it",
        "limit": "On the client's quote",
        "repeat": "Covers, lists and policies",
    }

    label = words("Label", "Its line on the worksheet. {name} shows an input or an earlier step.", required=True)
    name = words("Name", NAME_HELP, required=True)
    formula = formula_box("Formula", rows=3, required=True)
    line = words("Adds to the total as", "A name, such as liability, for a rounded amount. Empty adds nothing.")
    format = MenuField("Shown as", choices={"": "Plain", "money": "Money", "percent": "A percentage"})
    section = SectionMenu("Rule behind it")
    when = formula_box("Only when", "While this is false, the step is left off the worksheet.")
    otherwise = formula_box("Otherwise", "Its value while that is false. Empty leaves it blank.")
    missing = words("If a rate is missing, say", "What the broker reads when a cell that it looks up is empty.", rows=1)
    value = words("Shown beside the premium as", "A name, such as rating_class.")
    cover = words("Cover", "Rate impact gives a subtotal to the lines that share one.")
    chosen_when = formula_box("Applies when", "Steps with this show side by side, and the one that holds is marked.")
    hidden = tick("Leave it off the worksheet")
    limit = words("Limit", "Printed beside its line. {name} shows an input or an earlier step.")
    deductible = words("Deductible", "Printed beside its line. {name} shows an input or an earlier step.")
    on_quote = MenuField("Printed as", choices=ON_QUOTE)
    repeat = formula_box("Repeat for", "A count or a list input. The formula sees n and item.")
    scope = MenuField("Runs for", choices=SCOPES)
    for_each = words("Written out for each of", FOR_EACH_HELP)


class RuleForm(RowForm):
    spec = RuleSpec

    when = formula_box("When", "The condition. It can use every input and step.", rows=3, required=True)
    message = words("Message", "What the broker reads. {name} shows an input or a step.", rows=2, required=True)
    client_message = words("Message to the client", "What the client's quote says in its place.", rows=1)
    outcome = MenuField("Outcome", choices=OUTCOMES)
    input = MenuField("Shown beside the input")
    section = SectionMenu("Rule behind it")
    scope = MenuField("Runs for", choices=SCOPES)
    no_total = tick("Withhold the total of a referral")
    needed = tick("It asks for that input", "Shown as a question still to answer, not as a mistake.")
    repeat = formula_box("Repeat for", "A list input, to check each item. The rule sees n and item.")
    for_each = words("Written out for each of", FOR_EACH_HELP)

    def fill_menus(self) -> None:
        fields = {f"item.{row['name']}": f"{row['label']}, of the item" for row in self.inputs if row.get("parent")}
        self.fill("input", (input_labels({"inputs": self.inputs}) | fields).items())


class IncludeForm(RowForm):
    spec = IncludeSpec
    groups = {"overrides": "Where this plan differs"}

    part = MenuField("Shared part", "All of its inputs, steps and rules become this plan's.")
    inputs_before = MenuField("Its inputs go before", "Empty puts them at the end.")
    steps_before = MenuField("Its steps go before", "Empty puts them at the end.")
    overrides = words("This plan's own take the place of", "Names, with commas, of inputs or steps that both have.")
    placeholders = Pairs("Placeholders", ("Name", "Text"), "Each <name> in the part becomes its text.", ordered=True)

    def fill_menus(self) -> None:
        plans = sorted(self.content.plans_and_parts.items(), key=lambda pair: not pair[1]["shared_part"])
        self.fill("part", [(slug, fields["title"]) for slug, fields in plans if fields != self.plan])
        self.fields["part"].required = True
        self.fill(
            "inputs_before", [(row["name"], row["label"]) for row in self.full["inputs"] if not row.get("parent")]
        )
        self.fill("steps_before", [(row["name"], row["label"]) for row in self.full["steps"]])

    def shown(self, row: Row) -> Row:
        return row | {"overrides": ", ".join(row["overrides"]), "placeholders": tidy_pairs(row["placeholders"])}

    def stored(self, typed: Row) -> Row:
        return typed | {"overrides": typed["overrides"].replace(",", " ").split()}


def input_labels(plan: Row) -> dict[str, str]:
    """By name, with the two inputs that every plan takes, and without the fields of lists."""
    labels = {row["name"]: row["label"] for row in plan["inputs"] if not row.get("parent")}
    return labels | {spec.name: spec.label for spec in EDITION_INPUTS if spec.name not in labels}
