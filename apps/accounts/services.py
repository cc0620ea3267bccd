"""Accounts, organizations, roles and tokens. An actor of None is whoever runs a command on the server."""

import secrets
from datetime import timedelta

from axes.utils import reset as reset_lockouts
from django.db import models, transaction
from django.utils import timezone
from django.utils.crypto import get_random_string
from django_otp.plugins.otp_totp.models import TOTPDevice

from apps.accounts.access import Access, Right, require_administrator, require_office
from apps.accounts.log import Event, log_change
from apps.accounts.models import Membership, Organization, Role, Token, User
from apps.core.exports import plain
from apps.core.problems import Refused, field_problems, refuse_any

TOKEN_DAYS = 365


def save_with_history(actor: User | None, record: models.Model) -> None:
    refuse_any(field_problems(record))
    record._history_user = actor  # type: ignore[attr-defined]
    record.save()


def _set_generated_password(user: User) -> str:
    # No letters that look like digits: people copy these by eye.
    password = "-".join(get_random_string(5, "abcdefghjkmnpqrstuvwxyz23456789") for _ in range(4))
    user.set_password(password)
    return password


def user_create(user: User) -> str:
    """Save a new account and return its password."""
    password = _set_generated_password(user)
    refuse_any(field_problems(user))
    user.save()
    return password


def administrator_create() -> tuple[User, str]:
    name = "admin"
    while User.objects.filter(username__iexact=name).exists():  # never promote someone else's account
        name = f"admin-{secrets.token_hex(2)}"
    user = User(username=name, is_superuser=True)
    password = user_create(user)
    log_change(Event.RIGHTS, user, None, "Made administrator")
    return user, password


@transaction.atomic
def user_update(actor: User, user: User) -> None:
    if actor.pk != user.pk:
        require_administrator(actor)
    elif User.objects.filter(pk=user.pk, is_superuser=True).exists() and not (user.is_superuser and user.is_active):
        raise Refused("You cannot take away your own administration. Ask another administrator.")
    refuse_any(field_problems(user))
    was = User.objects.get(pk=user.pk)
    for name, label in (("is_superuser", "Administrator"), ("is_active", "May sign in"), ("email", "Email")):
        if (now := getattr(user, name)) != getattr(was, name):
            log_change(Event.RIGHTS, user, actor, f"{label}: {plain(now)}")
    user.save()


def two_factor_remove(actor: User | None, user: User) -> None:
    if TOTPDevice.objects.filter(user=user, confirmed=True).delete()[0]:
        log_change(Event.TWO_FACTOR, user, actor, "Turned off")


@transaction.atomic
def password_reset(actor: User | None, user: User) -> str:
    require_administrator(actor)
    password = _set_generated_password(user)
    user.sso_subject = ""  # this is the way back in, whatever was lost
    user.save(update_fields=["password", "sso_subject"])
    two_factor_remove(actor, user)
    log_change(Event.PASSWORD, user, actor)
    reset_lockouts(username=user.username)
    return password


@transaction.atomic
def organization_save(actor: User | None, organization: Organization) -> Organization:
    require_office(actor)
    if Organization.objects.filter(name__iexact=organization.name).exclude(pk=organization.pk).exists():
        raise Refused("There is already an organization of that name.", "name")
    save_with_history(actor, organization)
    return organization


@transaction.atomic
def member_add(
    access: Access, *, username: str, role: str, organization: Organization | None = None, email: str = ""
) -> tuple[Membership, str | None]:
    """Give an account a role, making the account if need be. Only a new account's password is returned."""
    access.require(Right.MANAGE)
    password = None
    user = User.objects.filter(username__iexact=username).first()
    if user is None:
        user = User(username=username, email=email)
        password = user_create(user)
    membership = access.program.memberships.filter(user=user).first() or Membership(program=access.program, user=user)
    membership.role, membership.organization = role, organization
    member_save(access, membership)
    return membership, password


@transaction.atomic
def member_save(access: Access, membership: Membership) -> None:
    access.require(Right.MANAGE)
    if membership.role == Role.CONTRACTOR and membership.organization is None:
        raise Refused("A contractor needs an organization, which decides what they see.", "organization")
    if membership.role != Role.STAFF:
        _refuse_locking_out(access, membership)
    save_with_history(access.user, membership)
    detail = f"{membership.get_role_display()} in {access.program.key}"
    log_change(
        Event.RIGHTS,
        membership.user,
        access.user,
        detail + (f", for {membership.organization}" if membership.organization else ""),
    )


@transaction.atomic
def member_remove(access: Access, membership: Membership) -> None:
    access.require(Right.MANAGE)
    _refuse_locking_out(access, membership)
    membership._history_user = access.user  # type: ignore[attr-defined]
    membership.delete()
    log_change(Event.RIGHTS, membership.user, access.user, f"Removed from {access.program.key}")


def _refuse_locking_out(access: Access, membership: Membership) -> None:
    if membership.user == access.user and not membership.user.is_superuser:
        raise Refused("You cannot take away your own staff role. Ask a colleague or an administrator.")


def token_create(user: User, *, name: str, days: int = TOKEN_DAYS) -> tuple[Token, str]:
    secret = secrets.token_hex(24)
    expires_at = timezone.now() + timedelta(days=days)
    log_change(Event.TOKEN, user, user, f"Made “{name}”")
    return user.tokens.create(name=name, digest=Token.digest_of(secret), expires_at=expires_at), secret


def token_revoke(token: Token) -> None:
    token.revoked_at = token.revoked_at or timezone.now()
    token.save(update_fields=["revoked_at"])
    log_change(Event.TOKEN, token.user, token.user, f"Revoked “{token}”")
