"""The demo program. It alone is ever deleted, since it records nothing real."""

from django.apps import apps
from django.db import transaction
from django.utils import timezone

from apps.accounts.access import Access, require_administrator
from apps.accounts.models import Organization, Role, User
from apps.accounts.services import member_add, organization_save
from apps.core.problems import Refused
from apps.demo import radar
from apps.demo.demonstrations import load_demonstrations
from apps.demo.equipment import Demo, load_equipment
from apps.demo.field import load_field_data, load_field_test
from apps.demo.fracas import load_fracas
from apps.demo.growth_plans import load_growth_plans
from apps.demo.growth_tests import load_growth_tests
from apps.demo.predictions import load_predictions
from apps.demo.reviews import load_reviews
from apps.fracas.models import Attachment
from apps.imports.models import Import
from apps.programs.models import Program
from apps.programs.services import program_create
from apps.reviews.models import Package

KEY = "demo"
ACCOUNTS = {"demo-staff": Role.STAFF, "demo-manager": Role.MANAGER, "demo-contractor": Role.CONTRACTOR}


@transaction.atomic
def demo_load() -> dict[str, str]:
    """Returns the passwords of its accounts."""
    if Program.objects.filter(key__iexact=KEY).exists():
        raise Refused(f"There is already a program “{KEY}”.")
    description = "Simulated data about invented equipment and suppliers, to show what each page does."
    program = program_create(
        None,
        Program(
            key=KEY,
            name="Airborne radar (simulated)",
            description=description,
            marking="Simulated data, for demonstration only",
            is_demo=True,
        ),
    )
    suppliers = {
        name: Organization.objects.filter(name=name).first() or organization_save(None, Organization(name=name))
        for name in radar.SUPPLIERS
    }
    passwords, accesses = {}, []
    for name, role in ACCOUNTS.items():
        organization = suppliers[radar.SUPPLIERS[0]] if role == Role.CONTRACTOR else None
        member, password = member_add(Access.for_operator(program), username=name, role=role, organization=organization)
        if password:
            User.objects.filter(pk=member.user_id).update(is_demo=True)
        passwords[name] = password or "(keeps its password)"
        accesses.append(Access(program, member.user, role, organization))

    staff, manager, contractor = accesses
    demo = Demo(staff, manager, contractor, timezone.localdate())
    load_equipment(demo, suppliers)
    load_predictions(demo)
    load_growth_tests(demo)
    load_fracas(demo)
    load_growth_plans(demo)
    load_demonstrations(demo)
    load_field_data(demo)
    load_field_test(demo)
    load_reviews(demo)
    return passwords


@transaction.atomic
def demo_remove(actor: User | None) -> None:
    require_administrator(actor)
    program = Program.objects.filter(is_demo=True).first()
    if program is None:
        raise Refused("The demo program is not loaded.")
    files = [each.file for model in (Import, Attachment, Package) for each in model.objects.filter(program=program)]
    pk = program.pk
    program.delete()
    Program.history.filter(id=pk).delete()
    for model in apps.get_models():
        if hasattr(model, "history") and hasattr(model, "program"):
            model.history.filter(program_id=pk).delete()

    # An account or supplier that has since been put to real use stays.
    User.objects.filter(is_demo=True, memberships=None, is_superuser=False).delete()
    unused = Organization.objects.filter(name__in=radar.SUPPLIERS, items=None, memberships=None)
    unused.exclude(pk__in=Import.objects.exclude(organization=None).values("organization")).delete()
    transaction.on_commit(lambda: [file.delete(save=False) for file in files])
