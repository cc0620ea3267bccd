from argparse import Namespace
from typing import Any

from apps.analyses.refresh import refresh_stale
from apps.analyses.selectors import current_results
from config.commands.console import answer, open_program


def add_parser(commands: Any) -> None:
    parser = commands.add_parser("results", help="print a program's current results as JSON")
    parser.add_argument("program", metavar="PROGRAM")
    parser.set_defaults(run=run)


def run(arguments: Namespace) -> None:
    access = open_program(arguments.program)
    refresh_stale(access.program.pk)  # there may be no worker to wait for
    answer(current_results(access))
