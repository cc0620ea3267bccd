from typing import Any

from apps.demo.services import demo_load, demo_remove
from config.commands.console import say


def add_parser(commands: Any) -> None:
    parser = commands.add_parser("demo", help="load or remove the simulated demo program")
    actions = parser.add_subparsers(required=True, metavar="ACTION")
    actions.add_parser("load", help="load it, with its accounts").set_defaults(run=lambda _: load_demo())
    actions.add_parser("remove", help="delete it, with its accounts").set_defaults(run=lambda _: remove_demo())


def load_demo() -> None:
    accounts = demo_load()
    say("\nAccounts for the demo program (simulated data):")
    for name, password in accounts.items():
        say(f"  {name:<18}{password}")


def remove_demo() -> None:
    demo_remove(None)
    say("The demo program and its accounts are gone.")
