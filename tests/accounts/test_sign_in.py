import base64
import re
import threading
import time

import pytest
from cryptography.hazmat.primitives.hashes import SHA1
from cryptography.hazmat.primitives.twofactor.totp import TOTP
from django.test import Client

from tests.accounts.provider import Provider, new_key

PASSWORD = "a long enough phrase"
STAFF = {"sub": "42", "email": "STAFF@example.org", "email_verified": True}


def is_in(client):
    return client.get("/api/v1/programs/").status_code == 200


def with_password(cast, password=PASSWORD, **headers):
    cast.staff.user.set_password(PASSWORD)
    cast.staff.user.save()
    (client := Client()).post("/sign-in/", {"username": "staff", "password": password}, headers=headers)
    return client


@pytest.fixture
def provider(settings, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with Provider() as site:
        threading.Thread(target=site.serve_forever, args=[0.01]).start()
        settings.OIDC_ISSUER, settings.OIDC_RP_CLIENT_ID, settings.OIDC_RP_CLIENT_SECRET = site.url, "reltrack", "hush"
        yield site
        site.shutdown()


def by_sso(provider, **claims):
    provider.claims, client = STAFF | claims, Client()
    assert client.get(provider.authorize(client.get("/sign-in/sso/").url)).status_code == 302
    return client


def test_single_sign_on_links_an_account_by_its_verified_address_once(cast, provider):
    assert is_in(by_sso(provider))
    assert is_in(by_sso(provider, email="renamed@example.org"))
    assert not is_in(by_sso(provider, sub="someone who has the address now"))


@pytest.mark.parametrize(
    "claims",
    [
        {"email_verified": False},
        {"email": "x@example.org"},
        {"aud": "other"},
        {"iss": "other"},
        {"nonce": "old"},
        {"exp": 1},
    ],
)
def test_single_sign_on_refuses_a_doubtful_answer(cast, provider, claims):
    client = by_sso(provider, **claims)
    assert not is_in(client)
    assert "alert-danger" in client.get("/sign-in/").text


def test_single_sign_on_refuses_another_key_and_a_stopped_account(cast, provider):
    provider.signing_key = new_key()
    assert not is_in(by_sso(provider))
    provider.signing_key, cast.staff.user.is_active = provider.key, False
    cast.staff.user.save()
    assert not is_in(by_sso(provider))


def test_a_required_second_factor_is_set_up_asked_for_and_removed_by_a_reset(cast, settings):
    settings.REQUIRE_TWO_FACTOR, settings.OTP_TOTP_THROTTLE_FACTOR = True, 0
    client = with_password(cast)
    assert not is_in(client)
    app = TOTP(base64.b32decode(client.get("/", follow=True).context["key"]), 6, SHA1(), 30)
    client.post("/sign-in/code/", {"code": (used := app.generate(time.time()).decode())})
    assert is_in(client)

    settings.REQUIRE_TWO_FACTOR = False
    client = with_password(cast)
    assert "key" not in client.get("/", follow=True).context
    assert "wrong or already used" in client.post("/sign-in/code/", {"code": used}).text
    assert not is_in(client)
    client.post("/sign-in/code/", {"code": app.generate(time.time() + 30).decode()})
    assert is_in(client)
    cast.administrator.post(f"/users/{cast.staff.user.pk}/password/")
    assert is_in(with_password(cast))


def test_a_lost_password_is_replaced_by_a_link_that_works_once(cast, client, settings, mailoutbox):
    assert client.get("/sign-in/lost/").status_code == 404
    with_password(cast)
    settings.EMAIL_HOST, settings.PUBLIC_URL = "mail.example", "http://reltrack.example"
    client.post("/sign-in/lost/", {"email": "staff@example.org"})
    link = re.search(r"http://reltrack.example(\S+)", mailoutbox[0].body)[1]
    client.post(client.get(link).url, dict.fromkeys(("new_password1", "new_password2"), "another long phrase"))
    client.post("/sign-in/", {"username": "staff", "password": "another long phrase"})
    assert is_in(client)
    assert "used or has expired" in Client().get(link).text


def test_an_idle_session_ends_though_a_page_keeps_polling(cast, monkeypatch):
    start, person = time.time(), cast.staff
    for minutes, headers, signed_in in ((50, {}, True), (100, {"HX-Request": "true"}, True), (120, {}, False)):
        monkeypatch.setattr(time, "time", lambda minutes=minutes: start + 60 * minutes)
        assert (person.page("", headers=headers).status_code == 200) == signed_in


def test_the_log_has_sign_ins_and_rights_but_no_mistyped_password(cast, settings):
    settings.BEHIND_PROXY = True
    cast.staff.api("members/", {"username": "new", "role": "manager"})
    with_password(cast, "wrong", X_Forwarded_For="claimed, 192.0.2.7")
    Client().post("/sign-in/", {"username": PASSWORD, "password": "x"})
    log = cast.administrator.api("/api/v1/log/").json()["results"]
    assert [tuple(each.values())[1:] for each in log[1:4]] == [
        ("refused", "(no such account)", "", "", "127.0.0.1"),
        ("refused", "staff", "", "", "192.0.2.7"),
        ("rights", "new", "Manager in radar", "staff", ""),
    ]
    assert log[0]["event"] == "signed_in"
