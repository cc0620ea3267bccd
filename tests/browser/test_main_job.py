from playwright.sync_api import expect

from tests import samples
from tests.browsers import fill, press, upload


def test_hours_and_failures_in_and_a_live_duane_plot_out(sign_in):
    page = sign_in()
    press(page, "New program")
    fill(page, {"Name": "Main job", "Key": "main-job"})
    press(page, "Create program")
    upload(page, "Hours", samples.HOURS)
    upload(page, "Failures", samples.FAILURES)
    press(page, "See the dashboard")
    press(page, "All its figures and records")

    points = page.locator(".chart").first.locator(".scatterlayer .trace").first.locator(".point")
    expect(points).to_have_count(5)
    expect(page.locator(".answer").first).to_contain_text(f"about {samples.CURRENT_MTBF:.0f} h")
    # A chart broken by the content security policy raises nothing, but its legend falls outside.
    chart, legend = page.locator(".chart").first.bounding_box(), page.locator(".chart .legend").first.bounding_box()
    assert chart["y"] <= legend["y"] < chart["y"] + chart["height"]

    other = page.context.new_page()
    other.goto(page.url)
    press(other, "Report a failure")
    fill(other, {"Item": "Receiver", "Serial": "008", "Date": "2026-02-26", "Unit hours": 240, "Symptom": "No lock"})
    other.locator("main form button.btn-primary").click()
    expect(other.locator("h1")).to_contain_text("F-0006")

    page.bring_to_front()
    expect(points).to_have_count(6)  # with no reload
    points.first.click(force=True)
    expect(page.locator("h1")).to_contain_text("F-0001 (A-1)")


def test_the_grid_logs_a_period_for_all_articles_and_keeps_what_was_typed(sign_in, server):
    server.json("import", "grid", "hours", server.write("grid.csv", samples.HOURS), "--create")
    page = sign_in()
    page.goto("/programs/grid/")
    press(page, "Log hours")
    page.get_by_role("link", name="RGT-1").click()
    fill(page, {"Period end": "2026-03-31", "Hours run of Receiver 007": 75, "Meter reading of Receiver 008": 240})
    press(page, "Save")
    expect(page.get_by_text("The meter cannot go back from 250 h to 240 h.")).to_be_visible()
    expect(page.get_by_label("Hours run of Receiver 007")).to_have_value("75")
    fill(page, {"Meter reading of Receiver 008": 275})
    press(page, "Save")
    page.goto("/programs/grid/")
    expect(page.get_by_text("No failures counted in 650 h")).to_be_visible()


def test_the_api_documentation_draws_with_no_outside_request(sign_in):
    page = sign_in("demo-contractor")
    page.goto("/api/v1/docs/")
    expect(page.locator(".opblock-tag", has_text="failures")).to_be_visible()
