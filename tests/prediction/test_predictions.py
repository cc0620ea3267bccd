import math

import pytest

from apps.core.problems import Refused
from apps.prediction.designators import expand
from apps.prediction.models import PartLine

BOM = """Reference,Qty,Description,MPN,DNP
"R1-R3, R9",4,RES 10K 0603,RC0603,
C1..2,2,CAP TANT 10UF,T491,
U7,1,Widget,W-1,DNP
"""


def load(cast, text, item="Receiver", **options):
    return cast.load("parts", text, constants={"item": item}, **options)


def given(cast, item, mtbf):
    load(cast, f"description,rate,rate_unit,rate_source\nBox,{mtbf},MTBF,Vendor\n", item)


def predict(cast, item="Receiver", **terms):
    return cast.staff.api("predictions/", {"item": item, "environment": "AUF"} | terms).json()["id"]


def result(cast, item="Receiver"):
    return cast.results("prediction")[item]


def test_ranges_of_designators():
    assert expand("R1-R3; c7 A1R8 - 9, J1-A") == ["R1", "R2", "R3", "C7", "A1R8", "A1R9", "J1-A"]


@pytest.mark.parametrize(
    ("row", "cause"), [("R1-R3,2", "3 designators"), ("R5-R1,", "backwards"), ("R1,\nR1,", "another line")]
)
def test_designators_must_add_up(cast, row, cause):
    with pytest.raises(Refused, match=cause):
        load(cast, f"designators,quantity\n{row}\n")


def test_a_suggestion_earns_no_rate_until_confirmed_and_is_then_remembered(cast):
    load(cast, BOM)
    prediction = predict(cast)
    assert (result(cast)["complete"], result(cast)["mtbf"], result(cast)["unrated_lines"]) == (False, None, 2)
    assert "incomplete" in cast.staff.api("submissions/", {"prediction": prediction, "note": "Early"}).text

    cast.contractor.page("parts/", {"everything": "on", "confirm": "on", "quality": "R"})
    assert result(cast)["complete"]
    assert load(cast, BOM).counts()["unchanged"] == 3
    load(cast, BOM, "Antenna", by=cast.competitor)
    load(cast, BOM, "Radar set")
    types = PartLine.objects.filter(part_number="T491").values_list("item__name", "part_type")
    assert dict(types) == {"Receiver": "capacitor_cwr", "Antenna": "", "Radar set": "capacitor_cwr"}


def test_one_list_mixes_methods(cast):
    # 100 RLR resistors at R and 20 CK capacitors at M in AUF are 7.0 in the handbook's tables.
    load(
        cast,
        "part_type,quantity,quality,rate,rate_unit,rate_source,description\nresistor_rlr,100,R\ncapacitor_ck,20,M\n,2,,1500,FIT,Datasheet,FPGA\n",
    )
    predict(cast)
    assert result(cast)["failure_rate"] == pytest.approx(10)
    hotter = [mtbf for _, mtbf in result(cast)["by_temperature"]]
    assert (hotter == sorted(hotter, reverse=True), hotter[2]) == (True, pytest.approx(1e5))


def test_an_item_with_no_parts_makes_its_system_incomplete(cast):
    given(cast, "Receiver", 1000)
    predict(cast, "Radar set")
    assert "no parts list for Antenna" in result(cast, "Radar set")["summary"]


def test_series_mtbf_and_mtbcf_stand_apart_and_the_requirement_is_allocated(cast):
    given(cast, "Receiver", 1000)
    given(cast, "Antenna", 500)
    cast.staff.api(f"items/{cast.receiver.pk}/", {"quantity": 2}, "PATCH")
    cast.staff.api(f"items/{cast.radar.pk}/", {"required_mtbf": 200}, "PATCH")
    cast.staff.api("arrangements/", {"item": "Receiver", "needed": 1})
    cast.staff.api("arrangements/", {"item": "Antenna", "duty_cycle": 0.5})
    predict(cast, "Radar set", mission_hours=100, allocation="equal")
    found = result(cast, "Radar set")
    # R = (2e^(−λt) − e^(−2λt)) e^(−λt) with λ = 0.001, whose area is 1000 − 1000/3.
    assert (found["mtbf"], found["mtbcf"]) == pytest.approx((1000 / 3, 2000 / 3), rel=1e-4)
    assert found["mission_reliability"] == pytest.approx(2 * math.exp(-0.2) - math.exp(-0.3))
    assert [row["allocated_mtbf"] for row in found["tree"]] == pytest.approx([200, 500, 500])


def test_derating_lists_what_exceeds_and_what_has_no_known_limit(cast):
    load(
        cast,
        "designators,part_type,quality,stress\nR1,resistor_rm,R,0.5\nR2,resistor_rm,R,0.51\nJ1,connector_circular,lower,0.1\nR3,resistor_rm,R,\n",
    )
    predict(cast)
    assert [(each["label"][:2], each["outcome"]) for each in result(cast)["exceptions"]] == [
        ("R2", "exceeds"),
        ("J1", "unknown limit"),
    ]
    assert result(cast)["derating"] == {"passed": 1, "exception": 2, "unchecked": 1}


def test_an_approved_version_feeds_the_item_and_the_next_explains_itself(cast):
    load(cast, "part_type,quantity,quality\ndiode_general,10,JANTX\n")
    prediction = predict(cast, environment="AIC")

    def submit():
        result(cast)
        return cast.contractor.api("submissions/", {"prediction": prediction, "note": "For review"}).json()["id"]

    cast.staff.api(f"submissions/{submit()}/approve/", {"reason": "Checked"})
    load(cast, "part_type,quantity,quality\ndiode_general,15,JANTX\n")
    (change,) = cast.staff.api(f"submissions/{submit()}/comparison/").json()["changes"]
    assert (change["change"], change["why"]) == (pytest.approx(0.46), "Number operating 10 → 15")
    cast.receiver.refresh_from_db()
    assert cast.receiver.predicted_mtbf == pytest.approx(1e6 / 0.92, rel=1e-5)


def test_an_lru_that_fails_more_than_predicted_ranks_first(cast):
    for item, failures in ((cast.antenna, 3), (cast.receiver, 4)):  # against 1 expected, p is 0.080 and 0.019
        cast.staff.api(f"items/{item.pk}/", {"predicted_mtbf": 500}, "PATCH")
        article = cast.article("A", item, log={"2026-01-31": 500})
        for hours in range(1, failures + 1):
            cast.failure(article, hours)
    cast.results("observed")
    assert [(row["item"], row["significant"]) for row in cast.staff.api("trace/").json()["results"]] == [
        ("Receiver", True),
        ("Antenna", False),
    ]


def test_an_exported_list_imports_again_unchanged(cast):
    load(cast, "designators,part_type,quality,stress,inputs\nU1,ic_mos_digital_100,B,0.4,package=can\n")
    given(cast, "Receiver", 900)
    assert cast.load("parts", cast.staff.page("parts/?export=xlsx").getvalue()).counts()["unchanged"] == 2


def test_a_part_with_no_quantity_is_pointed_out(cast):
    text = "part_number,part_type,quantity\nF-1,fuse,2\nF-2,fuse,\n"
    done = cast.load("parts", text, constants={"item": "Receiver"})
    assert "counted as one part: line 3." in " ".join(done.notes)
