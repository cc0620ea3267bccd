from playwright.sync_api import expect

from tests.browsers import fill, press
from tests.servers import Office


def approved_plan(sign_in, office):
    office.api("tests/", {"name": "RQT", "kind": "demonstration"})
    office.api("articles/", {"test": "RQT", "item": "Receiver", "serial": "009"})
    page = sign_in(*office.accounts["staff"])
    page.goto(f"/programs/{office.key}/demonstrations/")
    press(page, "Compare plans")
    fill(page, {"Upper test MTBF θ0 (should be accepted), h": 200})
    press(page, "Calculate")
    press(page, "Use IIID")
    fill(page, {"Test": "RQT", "Item": "Receiver"})
    press(page, "Save")
    press(page, "Approve")
    fill(page, {"Reason": "As in the contract"})
    press(page, "Approve")
    return page


def log(office, date, hours):
    office.api("hours/", {"test": "RQT", "item": "Receiver", "serial": "009", "date": date, "hours": hours})


def sign(page, decision):
    press(page, "Sign the decision")
    fill(page, {"Reason": "Witnessed"})
    press(page, "Sign")
    expect(page.get_by_text(f"Signed as “{decision}”")).to_be_visible()


def test_a_test_runs_to_accept(sign_in, server):
    office = Office(server, "accepted")
    page = approved_plan(sign_in, office)
    log(office, "2026-03-31", 228)
    expect(page.locator(".answer")).to_contain_text("Accept in 212 more hours with no failure")
    log(office, "2026-04-30", 212)
    expect(page.locator(".answer")).to_contain_text("Accept: decided at 440 h")
    sign(page, "accept")


def test_rescoring_changes_the_outcome_before_signing(sign_in, server):
    office = Office(server, "rescored")
    page = approved_plan(sign_in, office)
    decision = page.url
    log(office, "2026-03-31", 720)
    for hours in (20, 40, 60):
        office.api("failures/", {"item": "Receiver", "serial": "009", "unit_hours": hours})
    expect(page.locator(".answer")).to_contain_text("Reject: decided at 60 h")
    page.locator("section", has_text="Failures counted").get_by_role("link", name="F-0002").click()
    press(page, "Score")
    page.get_by_label("Test equipment failed").check()
    press(page, "Decide (Enter)")
    page.goto(decision)
    expect(page.locator(".answer")).to_contain_text("Accept: decided at 718 h")
    sign(page, "accept")
