"""The API's docs page, which must work offline and under the content security policy."""

from playwright.sync_api import expect


def test_every_route_is_listed_and_can_be_tried_without_another_site(page, site):
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    page.goto(f"{site.url}/api/v1/docs")
    paths = page.request.get(f"{site.url}/api/v1/openapi.json").json()["paths"]
    expect(page.locator(".opblock")).to_have_count(sum(len(methods) for methods in paths.values()))

    route = page.locator(".opblock-post", has=page.locator("[data-path$='/plans/{plan}/quote']"))
    route.locator(".opblock-summary-control").click()
    route.get_by_placeholder("manual").fill("intact-north")
    route.get_by_placeholder("plan").fill("commercial")
    route.locator("textarea").fill('{"rating_class": "36", "driving_record": 6, "liability_limit": 1000000}')
    route.get_by_role("button", name="Execute").click()
    expect(route.locator(".live-responses-table tbody .response-col_status")).to_have_text("200")
    expect(route.locator(".live-responses-table")).to_contain_text('"total"')
    assert [url for url in asked if not url.startswith((site.url, "data:", "blob:"))] == []
