from argparse import ArgumentTypeError, Namespace
from pathlib import Path
from typing import Any

from apps.accounts.access import Access
from apps.core.problems import field_problems, refuse_any
from apps.imports import services
from apps.imports.kinds import KINDS
from apps.imports.layout import UNITS, Layout
from apps.programs.models import Program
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
    parser.add_argument("--unit", type=unit, default=1, help=f"of times: {', '.join(UNITS)}, or the hours in one cycle")
    parser.add_argument("--gaps", action="store_true", help="times are gaps between failures, not running totals")
    parser.add_argument("--match-zeros", action="store_true", help="take serial 71 for a stored 0071")
    parser.add_argument("--dry-run", action="store_true", help="check the file and store nothing")
    parser.set_defaults(run=run)


def pair(text: str) -> tuple[str, str]:
    field, equals, value = text.partition("=")
    if not equals:
        raise ArgumentTypeError(f"“{text}” needs the form FIELD=...")
    return field.strip(), value.strip()


def unit(text: str) -> float:
    return UNITS.get(text) or float(text)


def run(arguments: Namespace) -> None:
    content = read_file(arguments.file)
    layout = Layout(
        columns=dict(arguments.map),
        constants=dict(arguments.set),
        create=arguments.create,
        sheet=arguments.sheet,
        date_order=arguments.date_order,
        decimal_mark=arguments.decimal_mark,
        hours_per_unit=arguments.unit,
        gaps=arguments.gaps,
        match_zeros=arguments.match_zeros,
    )
    if arguments.create and not Program.objects.filter(key__iexact=arguments.program).exists():
        program = Program(key=arguments.program, name=arguments.program)
        refuse_any(field_problems(program))
        access = Access.for_operator(program)
    else:
        access = open_program(arguments.program)
    name = Path(arguments.file).name
    outcome = services.import_file(
        access, kind=arguments.kind, name=name, content=content, layout=layout, dry_run=arguments.dry_run
    )
    for note in outcome.notes:
        say(note)
    answer(outcome.counts() | {"dry_run": arguments.dry_run})
