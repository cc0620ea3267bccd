from playwright.sync_api import expect

from tests.browsers import fill, press, upload
from tests.servers import Office

BOM = "Designator,Description,Quantity\nR1-R100,Resistor axial film,100\nC1-C20,Cap ceramic,20\n"


def test_a_parts_list_becomes_an_approved_prediction_in_the_growth_planner(sign_in, server):
    office = Office(server, "predicted")
    page = sign_in(*office.accounts["contractor"])
    page.goto("/programs/predicted/")
    upload(page, "Parts", BOM, {"One value for Item": "Receiver"})
    press(page, "See the records")
    page.get_by_label("Select C1-C20").check()
    fill(
        page,
        {
            "Part type": next(each for each in page.locator("option[value=capacitor_ck]").all_inner_texts()),
            "Quality": "M",
        },
    )
    press(page, "Apply")
    page.get_by_label("Select R1-R100").check()
    fill(page, {"Confirm the suggested part types": True, "Quality": "R"})
    press(page, "Apply")

    press(page, "Predictions")
    press(page, "Add prediction")
    fill(page, {"Item": "Receiver", "Environment": "AUF: Airborne, uninhabited fighter"})
    press(page, "Save")
    expect(page.locator(".answer").first).to_contain_text("142,857 h")  # 7.0 per 10⁶ h
    press(page, "Submit this version")
    fill(page, {"Note": "For PDR"})
    press(page, "Save")

    staff = sign_in(*office.accounts["staff"])
    staff.goto(page.url)
    press(staff, "Approve")
    fill(staff, {"Reason": "Checked"})
    press(staff, "Approve")
    staff.goto("/programs/predicted/growth/")
    press(staff, "Receiver")
    press(staff, "Plan")
    expect(staff.get_by_label("Predicted MTBF (h)")).to_have_value("142857.0")
