"""Follows the two tutorials. Whatever is clicked, typed or expected must be the next thing that the text says."""

import re
from pathlib import Path

from django.utils import timezone
from playwright.sync_api import expect

from tests.sites import PASSWORD

DOCS = Path(__file__).parents[2] / "docs"


class Learner:
    def __init__(self, page, tutorial):
        self.page, self.unread = page, " ".join((DOCS / tutorial).read_text().split())

    def reads(self, words):
        passed, found, self.unread = self.unread.partition(" ".join(words.split()))
        assert found, f"The tutorial does not go on to say: {words}"
        assert "**" not in passed, f"This was not followed: {passed}"
        return words

    def field(self, label):
        return self.page.get_by_label(re.compile(rf"^\s*{re.escape(label)}\W*$")).locator("visible=true")

    def chooses(self, *names):
        for name in names:
            self.reads(f"**{name}**")
            named = re.compile(rf"^{re.escape(name)}( \(\d+\))?$")
            controls = self.page.get_by_role("link", name=named).or_(self.page.get_by_role("button", name=named))
            controls.or_(self.page.locator("summary", has_text=named)).first.click()
            self.page.wait_for_load_state()

    def sets(self, label, value):
        self.reads(f"**{label}**")
        box = self.field(label)
        if box.evaluate("box => box.tagName") == "SELECT":
            box.select_option(label=self.reads(value))
        else:
            box.fill(self.reads(value))

    def ticks(self, label):
        self.reads(f"**{label}**")
        self.field(label).check()

    def sees(self, words):
        self.reads(f'"{words}"')
        expect(self.page.get_by_text(words).locator("visible=true").first).to_be_visible()


def test_a_pdf_becomes_a_published_manual_with_a_lookup_and_a_calculator(own_site, page, tmp_path):
    you = Learner(page, "tutorial.md")
    own_site.sign_in(page)
    page.goto(own_site.url)
    you.chooses("Facility Association taxi rules and rates", "Print")
    you.reads("**The whole manual**")
    address = page.get_by_role("link", name="The whole manual").evaluate("link => link.href")
    while not (pdf := page.request.get(address).body()).startswith(b"%PDF"):
        assert b"when it is ready" in pdf
        page.wait_for_timeout(500)
    (tmp_path / "taxis.pdf").write_bytes(pdf)

    you.chooses("Admin", "Import a document")
    page.get_by_label("File").set_input_files(tmp_path / "taxis.pdf")
    you.chooses("Preview")
    expect(page.get_by_role("heading", name="Preview of taxis.pdf")).to_be_visible(timeout=120_000)
    you.sets("Name of the new manual", "Harbour taxis")
    you.sets("Title of the edition", "First edition")
    you.chooses("Import as a draft", "Compare with the PDF", "Taxi base premiums", "Confirm, and go to the next")
    you.chooses("All the tables", "Driving record factors", "Confirm, and go to the next")
    you.chooses("Tables", "Public vehicle classes", "Columns and settings")
    you.sets("Role", "Classes")
    you.chooses("Save", "Plans", "Add plan")
    you.sets("Title", "Road hazard premium")
    you.chooses("Save", "Add input")
    you.sets("Label", "Driving record")
    you.sets("Name", "record")
    you.sets("Type", "Whole number")
    you.ticks("Always needed")
    you.chooses("Choices")
    you.sets("Table of choices", "Driving record factors")
    you.sets("Column of choices", "Driving record")
    you.chooses("Save", "Steps", "Add step")
    you.sets("Label", "Road hazard")
    you.sets("Name", "road_hazard")
    you.sets("Formula", re.search(r"round\(.*?record\)\)", you.unread)[0])
    you.sets("Adds to the total as", "road_hazard")
    you.chooses("Save", "Overview", "Publish…")
    you.reads("**New business from** to today")
    you.field("New business from").fill(timezone.localdate().isoformat())
    you.chooses("Publish", "Publish anyway")

    page.get_by_role("button", name="Sign out").click()
    page.goto(own_site.url)
    you.chooses("Road hazard premium")
    you.sets("Driving record", "3")
    you.sees("$1,241")
    page.goto(f"{own_site.url}/manuals/harbour-taxis/classes/?q={you.reads('van pool')}")
    expect(page.get_by_role("row").filter(has_text="Van pool").first).to_contain_text("79")
    page.goto(f"{own_site.url}/search/?manual=harbour-taxis&q=van pool")
    expect(page.locator("a[href*='harbour-taxis']", has_text="Rule 307 E").first).to_be_visible()
    assert "**" not in you.unread


def test_a_manual_is_built_by_hand_and_published(own_site, page):
    you = Learner(page, "new-manual.md")
    own_site.sign_in(page)
    you.chooses("Admin", "Add an editor or publisher")
    you.sets("Username", "boats")
    for label in ("Password", "Password confirmation"):
        you.field(label).fill(PASSWORD)
    you.ticks("Publishers")
    you.chooses("Save")
    page.get_by_role("button", name="Sign out").click()
    own_site.sign_in(page, "boats")

    you.chooses("Admin", "Add a manual")
    you.sets("Title", "Small boat manual")
    you.chooses("Save")
    you.sets("Title of the edition", "First edition")
    you.chooses("Start the draft")

    you.chooses("Tables", "Add table")
    you.sets("Title", "Boat rates")
    for number, (label, kind) in enumerate([("Boat", "Text"), ("Hull rate", "Percent"), ("Liability", "Money")], 1):
        you.field(f"Label, column {number}").fill(you.reads(label))
        you.field(f"Type, column {number}").select_option(label=you.reads(kind))
    you.field("Key, column 1").check()
    you.chooses("Save", "Paste rows")
    page.locator("textarea").fill(
        you.reads("Boat,Hull rate,Liability\nCanoe,1.5,40\nSailboat,1.25,90\nMotorboat,2,150")
    )
    you.chooses("Preview", "Save these changes")

    you.chooses("Sections", "Add section")
    you.sets("Title", "Premiums")
    you.sets("Text", "A boat worth more than $100,000 needs an underwriter. Liability for a canoe costs ")
    you.chooses("Insert a figure from a table")
    you.sets("Table that holds it", "Boat rates")
    you.sets("Row", "Boat Canoe")
    you.sets("Column", "Liability")
    you.chooses("Insert the figure")
    you.sees("costs $40")
    you.chooses("Insert a table", "Insert the table")
    expect(page.get_by_role("region", name="Preview").get_by_text("1.25%")).to_be_visible()
    you.chooses("Save")

    you.chooses("Plans", "Add plan")
    you.sets("Title", "Boat premium")
    you.sets("Section that explains it", "Premiums")
    you.chooses("Save", "Add input")
    you.sets("Label", "Kind of boat")
    you.sets("Name", "boat")
    you.ticks("Always needed")
    you.chooses("Choices")
    you.sets("Table of choices", "Boat rates")
    you.sets("Column of choices", "Boat")
    you.chooses("Save and add another")
    you.sets("Label", "Value of the boat")
    you.sets("Name", "boat_value")
    you.sets("Type", "Money")
    you.ticks("Always needed")
    you.chooses("Save")

    you.chooses("Steps", "Add step")
    for step in [
        ("Hull rate", "rate", "lookup('boat-rates', 'hull_rate', boat)"),
        ("Hull", "hull", "round(boat_value * percent(rate))", "hull"),
        ("Liability", "liability", "lookup('boat-rates', 'liability', boat)", "liability"),
    ]:
        for label, typed in zip(["Label", "Name", "Formula", "Adds to the total as"], step, strict=False):
            you.field(label).fill(you.reads(typed))
        page.get_by_role("button", name="Save and add another").click()
        expect(page.get_by_text(f"Step “{step[0]}” added.")).to_be_visible()
    you.reads("**Save and add another**")
    you.chooses("Cancel", "Rules", "Add rule")
    you.sets("When", "boat_valu > 100000")
    you.sets("Message", "A boat worth {boat_value} needs an underwriter.")
    you.sets("Outcome", "Refer to an underwriter")
    you.chooses("Save")
    you.sees("Did you mean “boat_value”?")
    you.sets("When", "boat_value > 100000")
    you.chooses("Save")

    you.chooses("Try it")
    you.sets("Kind of boat", "Sailboat")
    you.sets("Value of the boat", "20000")
    you.sees("$340")
    you.chooses("Keep as an example")
    you.sets("Name", "A sailboat pays for its hull and liability")
    you.chooses("Save")
    you.sees("Passes")

    you.chooses("Overview", "Publish…")
    you.reads("**New business from** to today")
    you.field("New business from").fill(timezone.localdate().isoformat())
    you.chooses("Publish", "Publish anyway")
    page.get_by_role("button", name="Sign out").click()
    page.goto(own_site.url)
    you.chooses("Boat premium")
    you.sets("Kind of boat", "Motorboat")
    you.sets("Value of the boat", "150000")
    you.sees("$3,150")
    you.sees("A boat worth $150,000 needs an underwriter.")
    assert "**" not in you.unread
