"""The records that releases after 0.1.0 can store: making one of each, and describing them."""

from django.contrib.auth.models import User

from calculator.engine import read_spec
from calculator.models import Plan, SavedQuote
from manual.access.models import EditorLimit, Readership
from manual.actions.import_document import import_document
from manual.actions.review import review
from manual.approvals.models import ReviewStep
from manual.brokerages.models import Brokerage, Membership
from manual.importing.stages import read_document
from manual.missed_searches.models import MissedSearch, record_miss
from manual.models import Edition, Manual
from manual.sources.models import SourceDocument
from ratebook.branding.models import Brand
from ratebook.people.models import Invitation
from tests.manual.importing.pdf_files import filing

PLANS = {
    "charges": {
        "title": "Charges",
        "shared_part": True,
        "steps": [
            {
                "name": "<cover>",
                "label": "<Cover>",
                "line": "<cover>",
                "for_each": "hull, cargo",
                "formula": "ROUND(power(length, 2) * 5%, 2)",
            }
        ],
    },
    "boat": {
        "title": "Boat",
        "prices": "boat",
        "round_total": "5",
        "includes": [{"part": "charges"}],
        "inputs": [{"name": "length", "label": "Length", "type": "integer", "required": "true"}],
    },
}
BOAT, BOAT_TOTAL = {"length": 33}, 110
KEPT_FIELDS = {
    Brand: ["name", "colour"],
    EditorLimit: ["user__username", "manuals__slug"],
    Invitation: ["email", "brokerage__name", "digest"],
    Membership: ["user__username", "brokerage__name", "is_manager"],
    MissedSearch: ["words", "count"],
    Readership: ["manual__slug", "open_to", "brokerages__name", "shows_source"],
    ReviewStep: ["edition__slug", "kind", "name", "comment"],
    SourceDocument: ["manual__slug", "digest", "name"],
}


def stock_additions():
    admin, broker, editor = (User.objects.get(username=name) for name in ("admin", "broker", "zoë"))
    brokerage = Brokerage.objects.create(name="Prairie Brokers")
    brokerage.memberships.create(user=broker, is_manager=True)
    SavedQuote.objects.update(brokerage=brokerage, shared=True)
    Invitation.objects.create(email="new@example.com", brokerage=brokerage, invited_by=broker)
    Brand(name="Prairie Mutual", colour="#224466").save()
    farm = Edition.objects.get(slug="next")
    EditorLimit.objects.create(user=editor).manuals.add(farm.manual)
    review(admin, farm, farm.stamp, "submitted", "Ready.")
    record_miss(farm.manual, "hovercraft")

    pdf = filing()
    preview = read_document("harbour.pdf", pdf)
    harbour = Manual(slug="harbour", title="Harbour")
    draft = import_document(None, harbour, "imported", "Imported", preview.parts, preview.pdf(pdf))
    for slug, fields in PLANS.items():
        Plan.objects.create(edition=draft, slug=slug, **read_spec(fields).stored())
    readers = Readership.objects.create(manual=draft.manual, open_to="brokerages", shows_source=True)
    readers.brokerages.add(brokerage)


def describe_additions():
    """Empty for a site that 0.1.0 stored."""
    found = {model.__name__: list(model.objects.values_list(*fields)) for model, fields in KEPT_FIELDS.items()}
    found["shared quotes"] = list(SavedQuote.objects.filter(shared=True).values_list("client", "brokerage__name"))
    found["source bytes"] = [len(document.data) for document in SourceDocument.objects.all()]
    return {name: rows for name, rows in found.items() if rows}
