import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.browsers import fill, press
from tests.servers import Office

EVERYONE = ("", "lrus/", "failures/", "search/?find=trans", "present/", "tests/1/growth/", "demonstrations/1/")
PAGES = {
    "staff": (
        *EVERYONE,
        "reviews/1/",
        "reviews/2/checklist/",
        "studies/2/?step=serials",
        "predictions/1/",
        "imports/add/",
    ),
    "contractor": ("", "failures/add/", "hours/add/", "action-items/"),
}


@pytest.mark.parametrize("role", PAGES)
def test_the_main_pages_pass_axe_and_fit_a_phone(sign_in, role):
    page, faults = sign_in(f"demo-{role}"), []
    for path in ("/", "/help/guides/manager", *(f"/programs/demo/{each}" for each in PAGES[role])):
        page.set_viewport_size({"width": 1280, "height": 900})
        assert page.goto(path).ok, path
        expect(page.locator(".chart:not(:has(.main-svg))")).to_have_count(0)
        violations = Axe().run(page, options={"resultTypes": ["violations"], "preload": False}).response["violations"]
        faults += [
            (path, each["id"], each["nodes"][0]["html"][:150])
            for each in violations
            if each["impact"] in ("serious", "critical")
        ]
        page.set_viewport_size({"width": 390, "height": 800})
        try:  # charts take a moment to shrink
            expect(page.locator("html")).to_have_js_property("scrollWidth", 390, timeout=20_000)
        except AssertionError:
            faults.append((path, "wider than the phone"))
    assert faults == []


def test_a_review_is_prepared_frozen_checked_presented_and_exported(sign_in, server):
    page = sign_in(*Office(server, "briefed").accounts["staff"])
    page.goto("/programs/briefed/reviews/")
    press(page, "Add review")
    fill(page, {"Name": "Our CDR", "Kind": "Critical design review", "Date": "2026-03-01", "Narrative": "Going well."})
    press(page, "Save")
    press(page, "Checklist")
    fill(page, {"Answer": "Partly", "Evidence": "Minutes of the board"})
    press(page, "Save")
    expect(page.locator("[data-waiting]")).to_have_count(0)
    press(page, "Freeze")
    fill(page, {"Reason": "Agreed"})
    press(page, "Freeze")
    press(page, "Check")
    press(page, "Check")
    expect(page.get_by_text("the hash matches")).to_be_visible()
    press(page, "Present")
    page.wait_for_load_state()
    page.keyboard.press("ArrowRight")
    expect(page.get_by_role("heading", name="Summary")).to_be_in_viewport()
    page.get_by_role("link", name="Leave").click()
    press(page, "Export")
    press(page, "PDF")
    with page.expect_download() as download:
        press(page, "Download")
    assert "Minutes of the board" in " ".join(
        " ".join(each.extract_text().split()) for each in PdfReader(download.value.path()).pages
    )
