from argparse import Namespace
from typing import Any

from django.db import transaction

from apps.accounts import services
from apps.accounts.models import Organization, Role, User
from apps.core.problems import Refused
from config.commands.console import answer, open_program


def add_parser(commands: Any) -> None:
    parser = commands.add_parser("user", help="manage accounts")
    actions = parser.add_subparsers(required=True, metavar="ACTION")

    add = actions.add_parser("add", help="give a new or existing account a role, and print an API token")
    add.add_argument("name", metavar="NAME")
    add.add_argument("--program", metavar="KEY", required=True)
    add.add_argument("--role", required=True, choices=Role.values)
    add.add_argument("--organization", metavar="ORG", default="", help="required for a contractor")
    add.set_defaults(run=add_user)

    password = actions.add_parser("password", help="give an account a new password, and print it")
    password.add_argument("name", metavar="NAME")
    password.set_defaults(run=reset_password)


@transaction.atomic
def add_user(arguments: Namespace) -> None:
    access = open_program(arguments.program)
    organization = None
    if name := arguments.organization.strip():
        organization = Organization.objects.filter(name__iexact=name).first()
        organization = organization or services.organization_save(None, Organization(name=name))
    membership, password = services.member_add(
        access, username=arguments.name, role=arguments.role, organization=organization
    )
    _, token = services.token_create(membership.user, name="Command line")
    answer({"token": token, "username": membership.user.username, "password": password})


def reset_password(arguments: Namespace) -> None:
    user = User.objects.filter(username__iexact=arguments.name).first()
    if user is None:
        raise Refused(f"There is no account “{arguments.name}”.")
    answer({"username": user.username, "password": services.password_reset(None, user)})
