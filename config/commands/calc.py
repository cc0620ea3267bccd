import json
from argparse import Namespace
from typing import Any

from apps.analyses.calculators import CALCULATORS
from apps.core.problems import Refused
from config.commands.console import answer, read_file


def add_parser(commands: Any) -> None:
    parser = commands.add_parser("calc", help="run a calculator; nothing is stored")
    parser.add_argument("name", metavar="NAME", choices=list(CALCULATORS), help=", ".join(CALCULATORS))
    parser.add_argument("file", metavar="FILE", help="a JSON object, or a list of them; - reads standard input")
    parser.set_defaults(run=run, needs_database=False)


def run(arguments: Namespace) -> None:
    try:
        request = json.loads(read_file(arguments.file))
    except (ValueError, RecursionError) as error:
        raise Refused(f"{arguments.file} is not valid JSON: {error}.") from error
    answer(CALCULATORS[arguments.name].answer(request))
