import signal
import sys
from argparse import Namespace
from typing import Any

from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.db import transaction
from waitress import create_server

from apps.accounts.models import User
from apps.accounts.services import administrator_create
from apps.core.problems import Refused
from config.commands.console import say
from config.commands.demo import load_demo
from config.supervisor import Supervisor


def add_parser(commands: Any) -> None:
    parser = commands.add_parser("serve", help="run the web server and a worker")
    parser.add_argument("--port", type=int, default=8000)
    parser.add_argument("--host", default="127.0.0.1", help="the address to listen on")
    parser.add_argument("--no-demo", action="store_true", help="do not load the demo on the first start")
    parser.set_defaults(run=run)


def run(arguments: Namespace) -> None:
    try:
        if not 0 < arguments.port < 65536:  # the socket library would wrap it round
            raise ValueError("ports run from 1 to 65535")
        server = create_server(get_wsgi_application(), host=arguments.host, port=arguments.port, threads=8)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise Refused(f"Port {arguments.port} cannot be used: {reason}. Choose another with --port.") from error

    if User.objects.filter(is_superuser=True).exists():
        say("Lost the password? `reltrack user password admin` makes a new one.")
    else:
        first_start(with_demo=not arguments.no_demo)

    # waitress leaves its loop on SystemExit. A shell's background job starts with SIGINT ignored.
    for stop_signal in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop_signal, lambda *_: sys.exit(0))
    supervisor = Supervisor(arguments.port)
    supervisor.start()
    address = settings.PUBLIC_URL or f"http://127.0.0.1:{arguments.port}"
    say(f"\nreltrack is at {address}/ (Ctrl-C stops it)")
    try:
        server.run()
    finally:
        supervisor.stop()


@transaction.atomic
def first_start(*, with_demo: bool) -> None:
    if with_demo:
        load_demo()
    user, password = administrator_create()
    say(f"\nAdministrator: {user.username}\nPassword: {password}\nPasswords are shown only this once.")
