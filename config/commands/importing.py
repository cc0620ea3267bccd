from argparse import ArgumentTypeError, Namespace
from pathlib import Path
from typing import Any

from django.db import transaction

from apps.imports import services
from apps.imports.kinds import KINDS
from apps.imports.layout import Layout
from apps.programs.models import Program
from apps.programs.services import program_create
from config.commands.console import answer, open_program, read_file, say


def add_parser(commands: Any) -> None:
    parser = commands.add_parser("import", help="import a spreadsheet, all or nothing")
    parser.add_argument("program", metavar="PROGRAM")
    parser.add_argument("kind", metavar="KIND", choices=list(KINDS), help=", ".join(KINDS))
    parser.add_argument("file", metavar="FILE")
    parser.add_argument(
        "--create",
        action="store_true",
        help="make the missing program, tests, items, organizations and serials",
    )
    repeated: dict[str, Any] = {"action": "append", "type": pair, "default": []}
    parser.add_argument("--map", metavar="FIELD=COLUMN", help="read a field from a column", **repeated)
    parser.add_argument("--set", metavar="FIELD=VALUE", help="give every row one value", **repeated)
    parser.add_argument("--sheet", default="", help="the sheet of a workbook")
    parser.add_argument("--date-order", choices=["dmy", "mdy"], default="", help="how to read 01/02/2026")
    parser.add_argument("--decimal-mark", choices=[".", ","], default="", help="how to read 1,234")
    parser.add_argument("--dry-run", action="store_true", help="check the file and store nothing")
    parser.set_defaults(run=run)


def pair(text: str) -> tuple[str, str]:
    field, equals, value = text.partition("=")
    if not equals:
        raise ArgumentTypeError(f"“{text}” needs the form FIELD=...")
    return field.strip(), value.strip()


def run(arguments: Namespace) -> None:
    content = read_file(arguments.file)
    layout = Layout(
        columns=dict(arguments.map),
        constants=dict(arguments.set),
        create=arguments.create,
        sheet=arguments.sheet,
        date_order=arguments.date_order,
        decimal_mark=arguments.decimal_mark,
    )
    with transaction.atomic():
        if arguments.create and not Program.objects.filter(key__iexact=arguments.program).exists():
            program_create(None, Program(key=arguments.program, name=arguments.program))
        outcome = services.import_file(
            open_program(arguments.program),
            kind=arguments.kind,
            name=Path(arguments.file).name,
            content=content,
            layout=layout,
            dry_run=arguments.dry_run,
        )
        transaction.set_rollback(arguments.dry_run)
    for note in outcome.notes:
        say(note)
    answer(outcome.counts() | {"dry_run": arguments.dry_run})
