from argparse import Namespace
from typing import Any

from django.conf import settings
from django.core.wsgi import get_wsgi_application
from waitress import create_server

from apps.analyses.jobs import LANES
from apps.core.problems import Refused
from config.commands.console import say
from config.commands.services import run_with, set_up
from config.supervisor import Scheduler, Supervisor


def add_parser(commands: Any) -> None:
    parser = commands.add_parser("serve", help="run the web server and its workers")
    parser.add_argument("--port", type=int, default=8000)
    parser.add_argument("--host", default="127.0.0.1", help="the address to listen on")
    parser.add_argument("--no-demo", action="store_true", help="do not load the demo on the first start")
    parser.set_defaults(run=run)


def run(arguments: Namespace) -> None:
    try:
        if not 0 < arguments.port < 65536:  # the socket library would wrap it round
            raise ValueError("ports run from 1 to 65535")
        server = create_server(
            get_wsgi_application(),
            host=arguments.host,
            port=arguments.port,
            threads=8,
            connection_limit=1000,
            asyncore_use_poll=True,
            clear_untrusted_proxy_headers=not settings.BEHIND_PROXY,
        )
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise Refused(f"Port {arguments.port} cannot be used: {reason}. Choose another with --port.") from error

    set_up(arguments)
    address = settings.PUBLIC_URL or f"http://127.0.0.1:{arguments.port}"
    say(f"\nreltrack is at {address}/ (Ctrl-C stops it)")
    run_with([*(Supervisor(f"serve-{arguments.port}", lane) for lane in LANES), Scheduler()], server.run)
