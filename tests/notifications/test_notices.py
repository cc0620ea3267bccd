from datetime import timedelta

import pytest
from django.template import Context, Template
from django.utils import timezone

from apps.accounts.models import Membership, Role
from apps.notifications import digest
from apps.notifications.mail import send_due
from apps.notifications.models import Notification
from apps.notifications.services import notify
from apps.programs.models import Item

LIST = "/api/v1/notifications/"


def tell(cast, **options):
    usual = {"item_id": cast.receiver.pk, "text": "Receiver failed", "url": "/programs/radar/", "roles": list(Role)}
    notify(cast.program, **(usual | options))


def told():
    return sorted(Notification.objects.values_list("user__username", flat=True))


def unread(person):
    return int(Template("{% load notifications %}{% unread_count %}").render(Context({"user": person.user})))


@pytest.fixture
def everyone(cast):
    return [cast.staff, cast.manager, cast.contractor, cast.competitor, cast.outsider]


def test_only_members_who_see_the_item_are_told(cast, everyone, django_assert_max_num_queries):
    with django_assert_max_num_queries(4):
        tell(cast, users=[person.user for person in everyone], skip=cast.staff.user)
    assert told() == ["contractor", "manager"]


def test_a_notice_without_an_item_never_reaches_contractors(cast, everyone):
    tell(cast, item_id=None)
    assert told() == ["manager", "staff"]


def test_roles_and_users_choose_among_active_members(cast, everyone):
    cast.staff.user.is_active = False
    cast.staff.user.save()
    tell(cast, roles=[Role.STAFF], users=[cast.contractor.user])
    assert told() == ["contractor"]


def test_a_key_tells_each_member_once(cast):
    tell(cast, key="late")
    assert cast.manager
    tell(cast, key="late")
    assert told() == ["manager", "staff"]


def test_the_page_marks_only_what_it_shows(cast, everyone):
    for _ in range(52):
        tell(cast)
    assert cast.staff.get("/notifications/").text.count("New") >= 50
    assert (unread(cast.staff), unread(cast.manager)) == (2, 52)


def test_notices_go_with_the_item_or_the_program(cast, everyone):
    tell(cast)
    assert unread(cast.contractor) == unread(cast.manager) == 1
    Item.objects.filter(pk=cast.receiver.pk).update(supplier=cast.rival)
    Membership.objects.filter(user=cast.manager.user).delete()
    for person in (cast.contractor, cast.manager):
        assert unread(person) == person.api(LIST).json()["count"] == 0
        assert "Receiver failed" not in person.get("/notifications/").text


def test_the_api_marks_only_ones_own_notices_read(cast, everyone):
    tell(cast)
    tell(cast)
    first = cast.staff.api(LIST).json()["results"][0]["id"]
    assert cast.manager.api(f"{LIST}read/", {"ids": [first]}).json() == {"marked": 0}
    assert cast.staff.api(f"{LIST}read/", {"ids": [first]}).json() == {"marked": 1}
    assert cast.staff.api(f"{LIST}?unread=true").json()["count"] == 1
    assert cast.staff.api(f"{LIST}read/", {"ids": [10**30]}).status_code == 400
    assert cast.manager.api(f"{LIST}read/", {}).json() == {"marked": 2}


def test_a_digest_comes_once_a_day_to_those_with_something_overdue(cast, everyone, monkeypatch, settings, mailoutbox):
    def section(access):
        return [("F-0001 is late", "/late/")] if access.organization == cast.acme else []

    settings.EMAIL_HOST, settings.PUBLIC_URL = "127.0.0.1", "https://reltrack.example.org"
    monkeypatch.setattr(digest, "SECTIONS", [section])
    for _ in range(2):
        digest.make_digests()
        send_due()
    assert told() == ["contractor"]
    assert unread(cast.contractor) == 1
    assert [mail.body for mail in mailoutbox] == ["F-0001 is late\nhttps://reltrack.example.org/late/\n"]
    assert "F-0001 is late" in cast.contractor.page("digest/").text
    tomorrow = timezone.localdate() + timedelta(days=1)
    monkeypatch.setattr(timezone, "localdate", lambda: tomorrow)
    digest.make_digests()
    assert told() == ["contractor", "contractor"]
