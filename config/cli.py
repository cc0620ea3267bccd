"""The `reltrack` command. JSON goes to standard output and all else to standard error."""

import argparse
import sys
from importlib import import_module

from django.core.exceptions import ImproperlyConfigured, PermissionDenied
from django.db import OperationalError

from config.start import start

COMMANDS = ("serve", "importing", "results", "report", "calc", "user", "demo", "backup", "services")


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="reltrack", description="Program reliability tracking.")
    parser.set_defaults(needs_database=True)
    commands = parser.add_subparsers(title="commands", required=True, metavar="COMMAND")
    for name in COMMANDS:
        import_module(f"config.commands.{name}").add_parser(commands)
    return parser


def main(argv: list[str] | None = None) -> int:
    try:
        start()
    except ImproperlyConfigured as error:
        return refuse(str(error))

    from apps.core.problems import Refused
    from apps.core.storage import storage_fault
    from config.upgrade import prepare_database

    argv = sys.argv[1:] if argv is None else argv
    if not argv or (argv[0].startswith("--") and argv[0] != "--help"):
        argv = ["serve", *argv]
    arguments = build_parser().parse_args(argv)
    try:
        if arguments.needs_database:
            prepare_database()
        arguments.run(arguments)
    except (Refused, PermissionDenied) as error:
        return refuse(str(error))
    except OperationalError as error:
        return refuse(f"The database cannot be used: {error}")
    except OSError as error:
        return refuse(storage_fault(error) or str(error))
    except KeyboardInterrupt:
        return 130
    return 0


def refuse(message: str) -> int:
    print(message, file=sys.stderr)
    return 1
