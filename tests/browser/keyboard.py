from pypdf import PdfReader


def tab_to(page, target):
    target.wait_for()
    element = target.element_handle()
    for _ in range(120):
        if element.evaluate("element => element === document.activeElement"):
            return
        page.keyboard.press("Tab")
    raise AssertionError(f"Tab never reaches {target}.")


def type_in(page, target, text):
    tab_to(page, target)
    page.keyboard.type(text)


def press(page, target):
    tab_to(page, target)
    page.keyboard.press("Enter")


def fits(page):
    return page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def pdf_text(download):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(download.path()).pages).split())
