from playwright.sync_api import expect

from tests import samples
from tests.browsers import fill, press, upload
from tests.servers import Office


def test_an_upload_becomes_an_approved_pull_list(sign_in, server):
    page = sign_in(*Office(server, "screened").accounts["staff"])
    page.goto("/programs/screened/")
    upload(page, "Removals", samples.REMOVALS)
    press(page, "See the records")
    press(page, "Studies")
    press(page, "Add ESS study")
    fill(page, {"Name": "Receivers"})
    press(page, "Save")
    expect(page.get_by_text("1 not for cause")).to_be_visible()
    press(page, "Save and go on")
    fill(page, {"Its age (years)": 4, "It is repairable": True})
    press(page, "Save and go on")
    expect(page.get_by_text("2 units stand out")).to_be_visible()
    press(page, "Save and go on")
    fill(page, {"From (Hz), row 1": 100, "To (Hz), row 1": 200, "Amplification, row 1": 20})
    press(page, "Save and rerun")
    expect(page.get_by_text("vibration at 5.90 g rms")).to_be_visible()  # √(6.064² − 100 × 0.02)
    press(page, "Save and go on")
    fill(page, {"Support cost of a removal": 3000, "Labour cost for a unit": 5000, "Cost of a repair": 500})
    press(page, "Save and go on")
    expect(page.locator(".answer").first).to_contain_text("Screen 2 units of Receiver")
    expect(page.locator("[data-waiting]")).to_have_count(0)
    press(page, "Approve")
    fill(page, {"Reason": "Funded"})
    press(page, "Approve")
    press(page, "Pull list")
    with page.expect_download() as download:
        press(page, "Export CSV")
    assert {line[:3] for line in download.value.path().read_text().splitlines()[1:]} == {"100", "101"}
