import io

import pytest
from django.conf import settings
from django.core.management import CommandError, call_command
from hypothesis import given
from hypothesis import settings as runs
from hypothesis import strategies as st

from cells.columns import Column
from manual.editions import visible_manual
from manual.folders.format import NoteRecord, SectionRecord, TableRecord
from manual.folders.parts import parts_of
from manual.folders.read import read_folder
from manual.folders.write import write_folder
from manual.models import Edition
from tests.conftest import SAMPLE

BUNDLED = sorted(path.name for path in settings.RATEBOOK_FIXTURES.iterdir())
DETAILS = ["slug", "title", "status", "effective_date", "renewal_date", "note", "withdrawal_reason"]


def run(*arguments):
    out = io.StringIO()
    call_command(*map(str, arguments), stdout=out)
    return out.getvalue()


def everything(manual):
    visible = visible_manual(manual, drafts=True)
    editions = [([getattr(e, name) for name in DETAILS], str(e.based_on), parts_of(e)) for e in visible.editions]
    return visible.manual.origin, [synonym.terms for synonym in visible.manual.synonyms.all()], editions


@pytest.mark.parametrize("manual", BUNDLED)
def test_a_bundled_manual_comes_back_the_same(db, tmp_path, manual):
    run("export_manual", manual, tmp_path, "--all-editions")
    assert "draft" not in run("load_manual", tmp_path, "--manual", "again")
    assert everything("again") == everything(manual)


def test_a_later_edition_stands_alone(content, tmp_path):
    assert "Left out: current" in run("export_manual", "fa-nl-taxi", tmp_path, "--edition", "proposed")
    run("load_manual", tmp_path, "--manual", "again")
    assert parts_of(content("again").edition) == parts_of(content("fa-nl-taxi", "proposed").edition)


def test_a_copy_beside_the_original_is_a_draft_that_does_not_displace_it(sample, tmp_path):
    run("export_manual", "prairie-farm", tmp_path)
    assert "would take its place" in run("load_manual", tmp_path, "--edition", "copy")
    copy = sample.manual.editions.get(slug="copy")
    assert (copy.status, copy.based_on, parts_of(copy)) == ("draft", sample, parts_of(sample))
    assert visible_manual("prairie-farm", drafts=True).default() == sample


def test_loading_what_is_there_changes_nothing(sample):
    stamps = list(Edition.objects.values_list("stamp"))
    assert run("load_manual", SAMPLE).count("already stored with the same contents") == 2
    assert list(Edition.objects.values_list("stamp")) == stamps


def test_a_folder_that_differs_from_a_stored_edition_is_refused(sample, tmp_path):
    run("export_manual", "prairie-farm", tmp_path)
    rates = tmp_path / "tables/liability.csv"
    rates.write_text(rates.read_text().replace("119", "120"))
    with pytest.raises(CommandError, match=r"published edition “2025”.*differs in tables/liability"):
        run("load_manual", tmp_path)
    assert sample.tables.get(slug="liability").rows[3]["premium"] == "119"


def test_a_published_edition_that_fails_the_checks_loads_as_a_draft(sample, tmp_path):
    run("export_manual", "prairie-farm", tmp_path)
    with (tmp_path / "tables/liability.csv").open("a") as rates:
        rates.write("33,200000,61\n")
    said = run("load_manual", tmp_path, "--manual", "again")
    assert "as a draft, although the folder says published" in said
    assert "Rows 3 and 5 have the same key" in said
    assert Edition.objects.get(manual__slug="again").is_draft


def test_one_edition_of_several_is_picked_and_renamed(sample):
    with pytest.raises(CommandError, match="--only: 2025, next"):
        run("load_manual", SAMPLE, "--edition", "copy")
    with pytest.raises(CommandError, match="is not a slug"):
        run("load_manual", SAMPLE, "--manual", "My Manual")
    said = run("load_manual", SAMPLE, "--only", "2025", "--edition", "copy", "--draft")
    assert said == "Loaded prairie-farm copy (draft).\n"


def test_export_overwrites_only_a_manual_and_only_when_told(draft, tmp_path):
    (tmp_path / "letter.txt").write_text("Dear")
    with pytest.raises(CommandError, match="is not empty"):
        run("export_manual", "prairie-farm", tmp_path, "--overwrite")
    folder = tmp_path / "farm"
    run("export_manual", "prairie-farm", folder)
    (folder / "README").write_text("Ours")
    draft.tables.get(slug="classes").delete()
    with pytest.raises(CommandError, match="add --overwrite"):
        run("export_manual", "prairie-farm", folder, "--edition", "next")
    run("export_manual", "prairie-farm", folder, "--edition", "next", "--overwrite")
    assert read_folder(folder).parts["next"].tables.keys() == {"liability", "surcharges"}
    assert {path.name for path in folder.iterdir()} == {"README", "manual.yaml", "sections", "tables", "plans"}


PIECES = st.sampled_from([*"\n\t '\",;:#=-|&*é\x85\u2028", "---", "null", "07", "1,5", "a"])
TEXT = st.lists(PIECES, max_size=8).map(lambda pieces: "".join(pieces).strip() or "a")


@runs(max_examples=40, derandomize=True, deadline=None)
@given(TEXT, TEXT)
def test_any_text_survives_the_files(tmp_path_factory, one, other):
    folder = read_folder(SAMPLE)
    parts, path = folder.parts["next"], tmp_path_factory.mktemp("texts")
    parts.sections["odd"] = SectionRecord(title=one, body=f"    {other}", notes=[NoteRecord(reason=other)])
    columns = [Column(name="text", label=one), Column(name="rate", type="money")]
    parts.tables["odd"] = TableRecord(title=other, columns=columns), [{"text": one, "rate": "-1.500"}, {"text": other}]
    write_folder(folder, path)
    read = read_folder(path).parts["next"]
    assert (read.sections, read.tables) == (parts.sections, parts.tables)
