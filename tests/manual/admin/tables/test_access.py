import pytest
from django.contrib.auth.models import Permission

from manual.admin.navigation import admin_url, parts_url
from manual.models import Edition, Table
from tests.manual.admin.pages import fresh, page_of, visit
from tests.manual.admin.tables.editing import as_file, open_page, upload

ROWS = "Class,Limit,Premium\n07,200000,190"


@pytest.fixture
def writes(editor, draft, liability):
    """Each way to change a table, opened and ready to send."""
    grid, paste, file, settings = (page_of(editor, liability, name) for name in ("rows", "paste", "upload", "change"))
    start = visit(editor, parts_url(Table, draft, "start"))
    new = start.submit(file=as_file(ROWS))
    return [
        lambda: grid.submit(**{"0.premium": "9876"}),
        lambda: paste.submit(text=ROWS),
        lambda: file.submit(file=as_file(ROWS)),
        lambda: settings.submit(title="Other"),
        lambda: start.submit(file=as_file(ROWS)),
        new.submit,
        upload(editor, liability, ROWS).submit,
        open_page(editor, liability, "percentage", "columns=premium&percent=5").submit,
        page_of(editor, liability, "delete").submit,
    ]


def allow_only(user, *codenames):
    user.groups.clear()
    user.user_permissions.set(Permission.objects.filter(codename__in=codenames))


def test_no_path_changes_an_edition_that_has_since_been_published(writes, draft, liability):
    Edition.objects.filter(pk=draft.pk).update(status="published")
    pages = [write() for write in writes]
    assert {page.status for page in pages} == {403}
    assert "9876" in pages[0].html
    assert (fresh(liability).version, draft.tables.count()) == (1, 3)


def test_a_viewer_reads_and_downloads_but_changes_nothing(writes, editor, draft, liability):
    allow_only(editor, "view_edition", "view_table")
    assert {write().status for write in writes} == {403}
    assert (fresh(liability).version, draft.tables.count()) == (1, 3)
    rows = page_of(editor, liability, "rows")
    assert "$175" in rows.text
    assert "0.premium" not in rows.html
    assert page_of(editor, liability).status == 200
    assert editor.client.get(admin_url(Table, "download", liability.pk, "csv")).status_code == 200


@pytest.mark.parametrize("rights", [[], ["view_edition"], ["view_table", "change_table", "add_table"]])
def test_other_staff_see_no_page_of_a_drafts_table(editor, draft, liability, rights):
    urls = [admin_url(Table, name, liability.pk) for name in ("rows", "percentage", "paste", "upload", "history")]
    urls += [admin_url(Table, "download", liability.pk, "csv"), upload(editor, liability, ROWS).url]
    urls += [parts_url(Table, draft), parts_url(Table, draft, "start")]
    allow_only(editor, *rights)
    assert {editor.client.get(url).status_code for url in urls} == {403}


def test_the_list_of_tables_takes_no_query_for_each(editor, content, django_assert_max_num_queries):
    edition = content("intact-north").edition
    with django_assert_max_num_queries(14):
        assert "Liability" in visit(editor, parts_url(Table, edition)).text
