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


def test_a_tables_rows_come_a_page_at_a_time(client, sample):
    stored = sample.tables.get(slug="liability").rows
    table = client.get(f"{ROOT}/tables/liability").json()
    assert (table["row_count"], [c["name"] for c in table["columns"] if c["key"]]) == (
        len(stored),
        ["rating_class", "limit"],
    )
    rows, address = [], f"{ROOT}/tables/liability/rows?page_size=2"
    while address:
        page = client.get(address).json()
        rows, address = rows + [row["cells"] for row in page["results"]], page["next"]
    assert (rows, page["page"] > 1) == (stored, True)
    some = client.get(f"{ROOT}/tables/liability/rows?only.limit=1,000,000").json()["results"]
    assert [row["cells"] for row in some] == [row for row in stored if row["limit"] == "1000000"]


def test_lookups_find_a_class_and_a_rate_group(client, db):
    root = "/api/v1/manuals/intact-north/lookups"
    assert "Plumb" in str(client.get(f"{root}/classes?q=plumer").json()["results"][0]["cells"])
    found = client.get(f"{root}/rate-groups?q=f150 lariat supercrew 4wd&model_year=2021").json()
    assert found["results"][0]["rate_group"]["group"] == "21"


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


@pytest.mark.parametrize(
    "path", ["sections", "sections/rates", "plans", "plans/truck", "tables", "tables/classes/rows", "lookups/classes"]
)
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
        (f"{ROOT}/tables/clases/rows", 404, "Did you mean “classes”?"),
        (f"{ROOT}/lookups/territories", 404, "Its lookups are: classes."),
        (f"{ROOT}/tables/liability/rows?limit=200000", 422, "Did you mean “only.limit”?"),
        (f"{ROOT}/tables/liability/rows?sort=premum", 422, "Did you mean “premium”?"),
        (f"{ROOT}/tables/liability/rows?page_size=5000", 422, "page_size: "),
        (f"{ROOT}/tables/liability/rows?page=x", 422, "page: "),
        ("/api/v1/manuals/intact-north/lookups/rate-groups?model_year=soon", 422, "Model year: "),
        ("/api/v1/nothing", 404, "no such route"),
        ("/api/v1/", 404, "no such route"),
        (f"{ROOT}/plans/truck/quote", 405, "takes POST, not GET"),
    ],
)
def test_errors_are_json(client, sample, path, status, words):
    response = client.get(path)
    assert response.status_code == status
    assert words in response.json()["detail"]


def test_every_route_is_typed(client, db):
    document = client.get("/api/v1/openapi.json").json()
    for methods in document["paths"].values():
        for method, operation in methods.items():
            assert "$ref" in operation["responses"]["200"]["content"]["application/json"]["schema"]
            assert ("requestBody" in operation) == (method == "post")
