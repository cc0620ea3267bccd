import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from apps.fracas.models import Attachment, FailureReport
from apps.fracas.services import notes

FILED = {"item": "Receiver", "serial": "A", "date": "2026-01-05", "unit_hours": 12, "description": "No lock"}


@pytest.fixture
def form(cast, article):
    return FILED | {"item": cast.receiver.pk, "request_key": "k1"}


def test_five_fields_file_a_report_in_the_serials_test(cast, form):
    cast.contractor.page("failures/add/", form)
    assert FailureReport.objects.get().test == cast.test


def test_a_serial_in_two_tests_is_asked_about(cast, article):
    cast.article("A", test=cast.add_test("RGT-2"))
    assert "is in RGT-1 and RGT-2" in cast.contractor.api("failures/", FILED).text


def test_a_repeated_submit_makes_one_report_and_a_changed_one_is_not_lost(cast, form):
    assert len({cast.contractor.page("failures/add/", form).url for _ in range(2)}) == 1
    asked = cast.contractor.page("failures/add/", form | {"description": "Another"})
    assert "already filed F-0001" in asked.text
    cast.contractor.page(
        "failures/add/", form | {"description": "Another", "request_key": asked.context["form"]["request_key"].value()}
    )
    assert FailureReport.objects.count() == 2


@pytest.mark.parametrize(("extra", "headers"), [({}, {}), ({"report": "X-1"}, {}), ({}, {"Idempotency-Key": "k"})])
def test_an_api_retry_makes_one_report(cast, article, extra, headers):
    first, again = (cast.contractor.api("failures/", FILED | extra, headers=headers) for _ in range(2))
    assert (first.status_code, again.status_code, again.json()["id"]) == (201, 200, first.json()["id"])


def test_two_keys_file_two_identical_failures(cast, article):
    for key in "ab":
        assert cast.contractor.api("failures/", FILED, headers={"Idempotency-Key": key}).status_code == 201


def test_a_draft_survives_until_it_is_filed(cast, form):
    cast.contractor.page("failures/draft/", form)
    assert "No lock" in cast.contractor.page("failures/add/").text
    assert "No lock" not in cast.staff.page("failures/add/").text
    cast.contractor.page("failures/add/", form)
    cast.contractor.page("failures/draft/", form)  # an autosave that was still on its way
    assert "No lock" not in cast.contractor.page("failures/add/").text


def test_similar_reports_appear_while_typing(cast, article):
    for text in ("Fan stalls when cold", "Cracked solder joint at U7", "Solder splash"):
        cast.failure(article, 5, description=text)
    similar = cast.contractor.page("failures/draft/", {"description": "cracked sold"}).context["similar"]
    assert [report.description for report in similar] == ["Cracked solder joint at U7", "Solder splash"]


def test_an_unknown_serial_can_be_added_on_the_spot(cast, form):
    assert "The serial is new" in cast.contractor.page("failures/add/", form | {"serial": "Z9"}).text
    cast.contractor.page("failures/add/", form | {"serial": "Z9", "new_serial": "on"})
    assert FailureReport.objects.get().unit.serial == "Z9"


def test_two_people_edit_one_report_and_neither_loses_text(cast, report):
    url = f"failures/{report.pk}/edit/"
    opened = {field.name: field.value() for field in cast.staff.page(url).context["form"] if field.value() is not None}
    cast.contractor.page(url, opened | {"analysis": "Theirs", "lot": "L7"})
    told = cast.staff.page(url, opened | {"analysis": "Mine"})
    assert "contractor changed this failure report" in told.text
    cast.staff.page(url, told.context["form"].data.dict())
    report.refresh_from_db()
    assert (report.analysis, report.lot) == ("Theirs\n\nMine", "L7")


@pytest.mark.parametrize(
    ("name", "content", "served_as"),
    [
        ("page.html", b"<script>alert(1)</script>", "application/octet-stream"),
        ("photo.png", b"<svg onload='alert(1)'/>", "application/octet-stream"),
        ("photo.html", b"\x89PNG\r\n\x1a\n<script>", "image/png"),
    ],
)
def test_an_attachment_never_runs_as_a_page(cast, report, name, content, served_as):
    cast.contractor.page(f"failures/{report.pk}/attach/", {"file": SimpleUploadedFile(name, content, "text/html")})
    response = cast.manager.page(f"attachments/{Attachment.objects.get().pk}/")
    assert (response["Content-Type"], response.getvalue()) == (served_as, content)
    assert (response["X-Content-Type-Options"], "sandbox" in response["Content-Security-Policy"]) == ("nosniff", True)


def test_one_file_over_the_limit_stops_them_all(cast, report):
    files = [SimpleUploadedFile("small", b"x"), SimpleUploadedFile("big", bytes(notes.LARGEST_ATTACHMENT + 1))]
    assert "the limit is 25" in cast.contractor.page(f"failures/{report.pk}/attach/", {"file": files}).text
    assert not Attachment.objects.exists()
