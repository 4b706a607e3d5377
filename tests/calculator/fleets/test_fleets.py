import re
import uuid
from datetime import timedelta
from html import unescape

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from calculator.fleets import runs
from calculator.fleets.worker import price_fleet
from calculator.models import FleetFile, FleetRow, FleetRun
from manual.jobs import queue
from manual.jobs.models import JobRun
from manual.jobs.running import perform
from tests.calculator.steps import TRUCK, total, words

pytestmark = pytest.mark.usefixtures("sample")
HEAD, ROW = "Unit,use,limit\n", "T1,Grain truck,1000000\n"


def upload(client, data, name="fleet.csv", follow=True, **fields):
    file = SimpleUploadedFile(name, data if isinstance(data, bytes) else data.encode())
    return client.post(f"{TRUCK}fleet/", {"file": file, **fields}, follow=follow)


@pytest.fixture
def queued(monkeypatch):
    """Every file goes to the queue, where no worker takes it."""
    monkeypatch.setattr(runs, "PRICED_AT_ONCE", 0)


def test_each_row_is_priced_or_explained(client):
    page = upload(client, f"{HEAD}{ROW}<i>T2,Grain truck,7\n")
    assert "2 rows: 1 priced, 1 to fix." in words(page)
    assert "<i>T2 Fix: Liability limit: “7” is not offered." in words(page)
    assert total(page) == "No total"
    assert total(client.get(unescape(re.search(r'href="([^"]+)" title="Open in the', page.text)[1]))) == "$206"
    assert "Row 2" not in words(client.get(f"{page.request['PATH_INFO']}?status=invalid"))


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_results_download_and_upload_again(client, kind):
    address = upload(client, HEAD + ROW * 2, follow=False).url
    client.get(address)
    assert total(upload(client, client.get(f"{address}results.{kind}").content, f"results.{kind}")) == "$412"
    assert client.get(f"{TRUCK}template.{kind}")["Content-Disposition"].endswith(f'truck.{kind}"')


def test_the_policys_rules_are_shown_and_the_rows_go_on_one_quote(client):
    page = upload(client, HEAD + ROW * 3)
    assert "Three trucks make a fleet." in words(page)
    quote = client.post(page.request["PATH_INFO"], follow=True)
    assert (total(quote), "Vehicle 3: T1" in words(quote)) == ("$618", True)


def test_a_row_with_a_misspelt_column_cannot_be_priced_another_way(client):
    page = upload(client, "use,limit,acidents\nGrain truck,1000000,2\n")
    assert "acidents 2 Choose…" in words(page) and "This is a guess. Check it." in words(page)
    assert "Did you mean “accidents”" in client.get(f"{page.request['PATH_INFO']}results.csv").text
    assert client.post(page.request["PATH_INFO"]).status_code == 409


def test_the_results_sort_by_total_with_the_unpriced_last(client):
    address = upload(
        client, f"{HEAD}T1,Grain truck,7\nT2,Grain truck,200000\nT3,Grain truck,1000000\n", follow=False
    ).url
    for order, names in (("-total", ["T3", "T2", "T1"]), ("total", ["T2", "T3", "T1"])):
        assert re.findall(r"\bT\d\b", words(client.get(address, {"sort": order}))) == names


def test_odd_characters_in_a_file_are_shown_safely(client):
    assert "1 to fix" in words(upload(client, '[{"use": "\\ud800\\u0000", "\\u0000": [1], "slug": 1}]', "a.json"))


def test_a_file_that_cannot_be_read_is_refused_beside_its_field(client, monkeypatch):
    monkeypatch.setattr(runs, "MAX_FLEET_ROWS", 2)
    for data, cause in ((HEAD + ROW * 3, "more than 2 rows"), ("", "empty"), ("a,b\n1,2", "header")):
        page = upload(client, data)
        assert (page.status_code, cause in page.context["fault"]) == (422, True)
    assert client.post(f"{TRUCK}fleet/").context["fault"] == "Choose a file to price."
    assert not FleetRun.objects.exists()


def test_a_run_is_its_uploaders_alone(client, admin_client):
    address = upload(client, HEAD + ROW).request["PATH_INFO"]
    assert [admin_client.get(address + tail).status_code for tail in ("", "results.csv")] == [404, 404]
    admin_client.post(address, {"delete": ""})
    assert FleetRun.objects.exists()
    client.post(address, {"delete": ""})
    assert not any(model.objects.exists() for model in (FleetRun, FleetRow, FleetFile))


def test_runs_are_cleaned_up(client, monkeypatch):
    monkeypatch.setattr(FleetRun, "KEPT_EACH", 2)
    once = uuid.uuid4()
    for name in "1123":
        upload(client, HEAD + name + ROW, name, once=once)
    assert [run.file_name for run in FleetRun.objects.all()] == ["3", "2"]
    assert FleetFile.objects.filter(kind="upload").count() == 2
    FleetRun.objects.update(changed_at=timezone.now() - timedelta(days=FleetRun.KEPT_DAYS + 1))
    upload(client, HEAD + ROW, "4")
    assert [row.run.file_name for row in FleetRow.objects.all()] == ["4"]


def test_a_fleet_is_queued_by_its_upload_and_starts_afresh_when_its_worker_dies(client, queued):
    address = upload(client, HEAD + ROW * 2, follow=False).url
    JobRun.objects.update(state="running", percent=40, message="Priced 1 of 2 rows")
    FleetRow.objects.create(run=FleetRun.objects.get(), number=2, status="ok", shown={})
    page = client.get(address)
    assert (page.status_code, "Priced 1 of 2 rows" in page.text, JobRun.objects.count()) == (202, True, 1)
    queue.requeue(str(JobRun.objects.get().ticket))
    job = JobRun.objects.get()
    perform(job.key, str(job.ticket))
    assert total(client.get(address)) == "$412"


def test_a_worker_whose_run_was_taken_over_stores_nothing(client, queued):
    upload(client, HEAD + ROW * 2)
    run = FleetRun.objects.get()
    price_fleet(lambda share, doing: FleetRun.objects.update(attempt=9), str(run.pk), drafts=False)
    assert FleetRun.objects.get().summary is None and not FleetRow.objects.exists()


def test_a_run_that_keeps_dying_is_given_up(client, queued):
    address = upload(client, HEAD + ROW).request["PATH_INFO"]
    for _ in range(queue.ATTEMPTS):
        queue.requeue(str(JobRun.objects.get().ticket))
    assert "kept stopping" in client.get(address).text
