from playwright.sync_api import expect

from tests.browsers import fill, press
from tests.servers import Office


def step(page, name, values=None):
    press(page, name)
    fill(page, values or {})
    press(page, name)


def file_report(page, values):
    press(page, "Report a failure")
    fill(page, {"Item": "Receiver", "Serial": "007"} | values)
    press(page, "File report")
    expect(page.get_by_text("Filed as")).to_be_visible()


def test_a_report_goes_from_a_contractors_phone_to_closure(sign_in, server):
    office = Office(server, "loop")
    phone = sign_in(*office.accounts["contractor"], width=390)
    phone.goto("/programs/loop/failures/add/")
    fill(phone, {"Symptom": "Gain drops during vibration"})
    expect(phone.get_by_text("Draft saved")).to_be_visible()
    phone.goto("/programs/loop/")
    file_report(phone, {"Date": "2026-01-05", "Unit hours": 15})  # the symptom comes from the draft
    report = phone.url

    phone.goto("/")
    press(phone, "Verify: F-0001")
    step(phone, "Verify", {"Failure confirmed": "Yes", "Severity": "3 Marginal: mission degraded"})
    rating = {"Impact": "2 Significant degradation", "Understanding": "3 Effect known, fix doubtful"}
    step(phone, "Analyze", {"Cause": "Design", "Analysis": "U7 is not staked", "Mode": "Cracked joint"} | rating)
    press(phone, "Cracked joint")
    press(phone, "Add corrective action")
    fill(phone, {"Description": "Stake U7"})
    press(phone, "Save")
    press(phone, "Record incorporation")
    fill(phone, {"Date": "2026-01-31"})
    press(phone, "Save")
    expect(phone.locator("#summary")).to_contain_text("400 h have been run since the fix")
    phone.goto(report)
    step(phone, "Assign action")
    step(phone, "Implement action")
    assert phone.evaluate("document.documentElement.scrollWidth <= innerWidth")

    manager = sign_in(*office.accounts["manager"])
    press(manager, "Approve: F-0001")
    press(manager, "Approve red flag")
    fill(manager, {"Reason": "The fix has held"})
    press(manager, "Approve")

    staff = sign_in(*office.accounts["staff"])
    press(staff, "1 report to score")
    press(staff, "Start")
    staff.wait_for_load_state()
    staff.keyboard.press("1")
    staff.keyboard.press("Enter")
    expect(staff.get_by_text("every report is scored")).to_be_visible()
    staff.goto(report)
    step(staff, "Verify fix")
    step(staff, "Close")
    expect(staff.locator(".loop [aria-current]")).to_have_text("Closed")
    expect(staff.get_by_text("Relevant: design defect").first).to_be_visible()


def test_a_recurrence_reopens_the_mode(sign_in, server):
    office = Office(server, "recur")
    first = {
        "item": "Receiver",
        "serial": "007",
        "date": "2026-01-05",
        "description": "Gain drops",
        "mode": "Cracked joint",
    }
    office.api("failures/", first)
    mode = office.api("modes/")["results"][0]["id"]
    action = office.api("actions/", {"mode": mode, "description": "Stake U7"})["id"]
    office.api("incorporations/", {"action": action, "date": "2026-01-31"})
    watching = sign_in(*office.accounts["staff"])
    watching.goto(f"/programs/recur/modes/{mode}/")
    expect(watching.get_by_text("Fix verified")).to_be_visible()

    page = sign_in(*office.accounts["contractor"])
    press(page, "Report a failure")
    fill(page, {"Item": "Receiver", "Serial": "008", "Date": "2026-02-20", "Symptom": "Gain drops again"})
    expect(page.locator("#similar")).to_contain_text("Cracked joint")
    press(page, "File report")
    press(page, "Edit")
    fill(page, {"Mode": "Cracked joint"})
    press(page, "Save")
    expect(page.get_by_text("Recurrence", exact=False).first).to_be_visible()
    expect(watching.get_by_text("Reopened by a recurrence")).to_be_visible()
