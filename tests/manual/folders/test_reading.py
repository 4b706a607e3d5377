import shutil

import pytest

from manual.folders.format import FolderError
from manual.folders.read import read_folder
from tests.conftest import SAMPLE


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(SAMPLE, tmp_path / "farm")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_saved_on_windows_read_the_same(folder, encoding):
    for path in folder.rglob("*.*"):
        path.write_text(path.read_text(), encoding, newline="\r\n")
    assert read_folder(folder) == read_folder(SAMPLE)


def test_a_table_saved_by_a_french_spreadsheet_reads_the_same(folder):
    (folder / "tables/surcharges.csv").write_text("Accidents;Surcharge\n1;0,5\n;\n2-3;25 %\n4+;50\n")
    assert read_folder(folder) == read_folder(SAMPLE)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("tables/surcharges.csv", 'accidents,surcharge\n\n1,"1,005"', "Row 3, Surcharge: “1,005” could be"),
        ("tables/surcharges.csv", "accidents,surcharge\n1,0,5", "Row 2 has more cells than the header"),
        ("tables/surcharges.csv", "accidents\n1", "The header must be: accidents, surcharge"),
        ("tables/surcharges.yaml", "title: A\ntitle: B", "Line 2: “title” is given twice"),
        ("sections/new.md", "---\ntitle: Note: A\n---\n", "Line 2: This is not YAML"),
        ("plans/other.yml", "title: A", "Its name must end in .yaml"),
        ("sections/new.md", "No title", "It must start with its title"),
    ],
)
def test_a_fault_names_its_file(folder, name, text, message):
    (folder / name).write_text(text)
    with pytest.raises(FolderError, match=f"{name}: {message}"):
        read_folder(folder)


def test_the_files_of_an_unlisted_edition_are_not_passed_over(folder):
    (folder / "editions/2026/tables").mkdir(parents=True)
    with pytest.raises(FolderError, match="does not list the edition of the folder editions/2026"):
        read_folder(folder)


def test_a_folder_without_a_manual_is_named(tmp_path):
    with pytest.raises(FolderError, match="is not a manual folder"):
        read_folder(tmp_path)
