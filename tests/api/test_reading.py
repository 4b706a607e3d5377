import pytest

ROOT = "/api/v1/manuals/prairie-farm"


def test_manuals_list_their_published_editions(client, sample):
    manuals = {manual["slug"]: manual for manual in client.get("/api/v1/manuals").json()["results"]}
    assert manuals["prairie-farm"] == client.get(ROOT).json()
    assert manuals["prairie-farm"]["insurer"] == "Prairie Mutual"
    (edition,) = client.get(f"{ROOT}/editions").json()["results"]
    assert (edition["slug"], edition["standing"], edition["renewal_date"]) == ("2025", "current", "2025-01-01")


def test_a_section_comes_as_stored_and_as_shown(client, sample):
    listed = client.get(f"{ROOT}/sections").json()
    assert {section["slug"] for section in listed["results"]} == {"rates", "records", "rules"}
    section = client.get(f"{ROOT}/sections/rates").json()
    assert section["markdown"] == sample.sections.get(slug="rates").body
    assert "<table" in section["html"]
    assert client.get(section["url"]).status_code == 200


def test_a_plan_describes_its_inputs(client, sample):
    assert [plan["slug"] for plan in client.get(f"{ROOT}/plans").json()["results"]] == ["truck"]
    plan = client.get(f"{ROOT}/plans/truck").json()
    inputs = {item["name"]: item for item in plan["inputs"]}
    assert {"value": "1000000", "label": "$1,000,000"} in inputs["limit"]["choices"]
    assert (inputs["accidents"]["default"], inputs["effective_date"]["default"]) == ("0", "today")
    assert plan["lines"] == ["liability", "minimum_premium"]
    assert plan["risk_schema"]["required"] == ["use", "limit"]
    assert {"1000000", 1000000} <= set(plan["risk_schema"]["properties"]["limit"]["enum"])


def test_every_bundled_plan_can_be_described(client, db):
    for manual in client.get("/api/v1/manuals").json()["results"]:
        root = f"/api/v1/manuals/{manual['slug']}/plans"
        for plan in client.get(root).json()["results"]:
            assert client.get(f"{root}/{plan['slug']}").json()["inputs"]


@pytest.mark.parametrize("path", ["sections", "sections/rates", "plans", "plans/truck"])
def test_a_draft_is_for_staff_alone(client, admin_client, draft, path):
    hidden = client.get(f"{ROOT}/{path}?edition=next")
    assert hidden.status_code == 404
    assert hidden.json()["detail"].endswith("Its editions are: 2025.")
    assert admin_client.get(f"{ROOT}/{path}?edition=next").json()["edition"] == "next"


@pytest.mark.parametrize(
    ("path", "status", "words"),
    [
        ("/api/v1/manuals/prairie-frm", 404, "Did you mean “prairie-farm”?"),
        ("/api/v1/manuals/a%00b/sections", 404, "There is no manual"),
        (f"{ROOT}/sections/rats", 404, "Did you mean “rates”?"),
        (f"{ROOT}/plans/truk", 404, "Did you mean “truck”?"),
        ("/api/v1/nothing", 404, "no such route"),
        ("/api/v1/", 404, "no such route"),
        (f"{ROOT}/plans/truck/quote", 405, "takes POST, not GET"),
    ],
)
def test_errors_are_json(client, sample, path, status, words):
    response = client.get(path)
    assert response.status_code == status
    assert words in response.json()["detail"]


def test_every_route_is_typed_and_on_the_page(client, db):
    document, page = client.get("/api/v1/openapi.json").json(), client.get("/api/v1/docs").text
    for path, methods in document["paths"].items():
        assert path in page
        for method, operation in methods.items():
            assert "$ref" in operation["responses"]["200"]["content"]["application/json"]["schema"]
            assert ("requestBody" in operation) == (method == "post")
    assert "://" not in page
