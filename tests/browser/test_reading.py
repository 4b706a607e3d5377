from playwright.sync_api import expect


def test_the_contents_tree_opens_at_the_section_being_read(page, site):
    page.goto(f"{site.url}/manuals/intact-north/sections/plus-pac/")
    expect(page.locator(".tree [aria-current]")).to_be_in_viewport()
    expect(page.get_by_role("heading", level=1)).to_be_in_viewport()
