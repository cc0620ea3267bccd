from django.db import transaction

from apps.accounts.access import Access, Right, require_office
from apps.accounts.models import Membership, Role, User
from apps.accounts.services import member_save, save_with_history
from apps.analyses.staleness import ANYTHING, inputs_changed
from apps.core.problems import Refused
from apps.programs.models import Program
from apps.programs.records.storing import writing


@transaction.atomic
def program_create(actor: User | None, program: Program) -> Program:
    """Whoever starts a program is its first member of staff."""
    require_office(actor)
    if Program.objects.filter(key__iexact=program.key).exists():
        raise Refused("Another program has that key.", "key")
    save_with_history(actor, program)
    if actor:
        member_save(Access(program, actor, Role.STAFF), Membership(program=program, user=actor, role=Role.STAFF))
    return program


def program_update(access: Access, program: Program) -> None:
    with writing(access, Right.MANAGE):
        if not Program.objects.filter(pk=program.pk, key=program.key).exists():
            raise Refused("The key cannot change, since scripts and links depend on it.", "key")
        save_with_history(access.user, program)
        inputs_changed(program, ANYTHING)
        program.lock()  # the save wrote back the `written_at` that the form had read
