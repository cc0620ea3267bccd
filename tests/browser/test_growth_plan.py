from playwright.sync_api import expect

from tests.browsers import fill, press
from tests.servers import Office


def test_a_test_is_planned_and_its_status_turns_as_failures_arrive(sign_in, server):
    office = Office(server, "planned")
    page = sign_in(*office.accounts["staff"])
    page.goto("/programs/planned/")
    press(page, "All its figures and records")
    press(page, "Plan")
    expect(page.get_by_label("Predicted MTBF (h)")).to_have_value("300.0")
    fill(page, {"Goal MTBF (h)": 200, "Starting MTBF (h)": 50, "Starting at (h)": 100, "Growth rate": 0.5})
    expect(page.locator(".answer").first).to_contain_text("after 400 test hours")
    fill(page, {"Goal MTBF (h)": 300, "Milestone, row 1": "CDR", "At (h), row 1": 500, "Threshold (h), row 1": 100})
    expect(page.locator(".answer").first).to_contain_text("after 900 test hours")
    expect(page.locator(".chart .legend")).to_contain_text("Milestone threshold")
    press(page, "Save")
    press(page, "Approve")
    fill(page, {"Reason": "Agreed"})
    press(page, "Approve")
    press(page, "Track it")

    def fail_at(*hours):
        for each in hours:
            office.api("failures/", {"test": "RGT-1", "item": "Receiver", "cumulative_hours": each})

    status = page.locator("#live .state").first
    expect(status).to_contain_text("Too early to say")
    fail_at(2, 9, 30, 80, 200)
    expect(status).to_contain_text("Green")
    fail_at(330, 400, 470)
    expect(status).to_contain_text("Yellow")
    fail_at(*range(345, 545, 12))
    expect(status).to_contain_text("Red")
    expect(page.get_by_text("Threshold breach at CDR")).to_be_visible()
