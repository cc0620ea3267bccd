"""Chromium against a real server. A request to anywhere else, or an error in the page, fails the test."""

import os
import re
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def chromium():
    names = (os.environ.get("RELTRACK_CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        stop = pytest.fail if os.environ.get("RELTRACK_REQUIRE_BROWSER") else pytest.skip
        stop("Browser tests need Chromium. Install it, or name it in RELTRACK_CHROMIUM.")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=["--disable-background-networking"])
        yield browser
        browser.close()


@pytest.fixture
def sign_in(chromium, server):
    """`sign_in(name)` gives a page in a browser of that user's own."""
    faults, contexts = [], []

    def watch(message):
        # The policy blocks the styles of plotly's maps and of Swagger's logo. Neither is needed.
        harmless = "inline style" in message.text and re.search(
            "plotly|swagger-ui|api/v1/docs", message.location["url"]
        )
        if message.type == "error" and not harmless:
            faults.append(message.text)

    def open_page(name="admin", password=None, width=1280):
        context = chromium.new_context(base_url=server.url, viewport={"width": width, "height": 900})
        contexts.append(context)
        local = (server.url + "/", "data:", "blob:")
        context.on("request", lambda request: request.url.startswith(local) or faults.append(request.url))
        page = context.new_page()
        page.on("console", watch)
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.goto("/")
        page.get_by_label("Username").fill(name)
        page.get_by_label("Password").fill(password or server.password(name))
        page.get_by_role("button", name="Sign in").click()
        expect(page.get_by_text("Sign out")).to_be_attached()
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []


def press(page, name):
    """The button or link of that name, outside the menu."""
    main = page.locator("main")
    main.get_by_role("button", name=name, exact=True).or_(main.get_by_role("link", name=name, exact=True)).first.click()


def fill(page, values):
    for label, value in values.items():
        box = page.locator("main").get_by_label(label, exact=True).first
        if isinstance(value, bool):
            box.set_checked(value)
        elif box.evaluate("box => box.tagName") == "SELECT":
            box.select_option(label=value)
        else:
            box.fill(str(value))


def upload(page, kind, text, mapping=None):
    page.get_by_role("link", name="Dashboard", exact=True).click()
    press(page, "Import a file")
    page.get_by_label(re.compile(f"^{kind}:")).check()
    page.get_by_label("File", exact=True).set_input_files(
        {"name": f"{kind}.csv", "mimeType": "text/csv", "buffer": text.encode()}
    )
    press(page, "Upload")
    page.get_by_label("Create the").check()
    fill(page, mapping or {})
    press(page, "Preview")
    expect(page.get_by_text("Nothing is stored yet")).to_be_visible()
    press(page, "Import")
    expect(page.get_by_text("Imported:")).to_be_visible()
