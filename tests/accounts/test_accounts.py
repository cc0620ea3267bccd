from django.test import Client

from apps.accounts.models import Token
from apps.accounts.services import password_reset, token_create


def sign_in(name, password):
    return Client().post("/sign-in/", {"username": name, "password": password}).status_code


def test_five_wrong_passwords_lock_that_account_but_not_a_colleagues(cast):
    passwords = {person.user.username: password_reset(None, person.user) for person in (cast.staff, cast.manager)}
    assert [sign_in("staff", "wrong") for _ in range(5)] == [200, 200, 200, 200, 429]
    assert sign_in("staff", passwords["staff"]) == 429
    assert sign_in("manager", passwords["manager"]) == 302
    assert sign_in("staff", password_reset(None, cast.staff.user)) == 302


def test_staff_make_an_account_whose_password_is_shown_once(cast):
    page = cast.staff.page("people/add/", {"username": "bench", "role": "contractor", "organization": cast.acme.pk})
    assert sign_in("bench", page.context["secret"]) == 302
    assert "bench became contractor of Acme" in " ".join(cast.manager.page("people/").text.split())


def test_adding_an_existing_account_leaves_its_password_alone(cast):
    before = cast.outsider.user.password
    assert cast.staff.api("members/", {"username": "OUTSIDER", "role": "manager"}).json()["password"] is None
    cast.outsider.user.refresh_from_db()
    assert (cast.outsider.user.password, cast.outsider.page("").status_code) == (before, 200)


def test_staff_cannot_lock_themselves_out(cast):
    assert "your own staff role" in cast.staff.api("members/", {"username": "staff", "role": "manager"}).text


def test_a_token_works_until_it_is_revoked_and_is_not_stored(cast, client):
    token, secret = token_create(cast.staff.user, name="Bench")

    def status():
        return client.get("/api/v1/programs/", headers={"Authorization": f"Token {secret}"}).status_code

    assert status() == 200
    assert secret not in str(list(Token.objects.values()))
    cast.staff.post(f"/account/tokens/{token.pk}/revoke/")
    assert status() == 401


def test_an_expired_token_is_refused(cast, client):
    _, secret = token_create(cast.staff.user, name="Old", days=-1)
    assert client.get("/api/v1/programs/", headers={"Authorization": f"Token {secret}"}).status_code == 401


def test_whoever_starts_a_program_is_its_staff(cast):
    assert cast.staff.api("/api/v1/programs/", {"key": "RADAR", "name": "Again"}).status_code == 400
    assert cast.staff.api("/api/v1/programs/", {"key": "sonar", "name": "Sonar"}).status_code == 201
    assert cast.staff.get("/programs/sonar/settings/").status_code == 200
