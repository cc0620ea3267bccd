"""The parts of `serve`, for an installation that runs each as a service of its own."""

import signal
import sys
import time
from argparse import Namespace
from collections.abc import Callable, Sequence
from typing import Any

from django.db import transaction

from apps.accounts.models import User
from apps.accounts.services import administrator_create
from apps.analyses.jobs import LANES
from apps.analyses.recovery import live_workers
from apps.core.problems import Refused
from config.commands.console import say
from config.commands.demo import load_demo
from config.supervisor import Routine, Scheduler, Supervisor


def add_parser(commands: Any) -> None:
    setup = commands.add_parser("setup", help="prepare the database and the first administrator, then exit")
    setup.add_argument("--no-demo", action="store_true", help="do not load the demo")
    setup.set_defaults(run=set_up)
    worker = commands.add_parser("worker", help="run a Celery worker")
    worker.add_argument("lane", choices=LANES, help="quick for plots; long for studies, imports and documents")
    worker.add_argument("--name", default="worker", help="tells apart the workers of one lane on one host")
    worker.add_argument("--check", action="store_true", help="only say whether that worker is alive")
    worker.set_defaults(run=work)
    scheduler = commands.add_parser("scheduler", help="resend lost jobs, send mail and tidy up")
    scheduler.add_argument("--check", action="store_true", help="only say whether one is alive")
    scheduler.set_defaults(run=keep_schedule)


@transaction.atomic
def set_up(arguments: Namespace) -> None:
    if User.objects.filter(is_superuser=True).exists():
        say("Lost the password? `reltrack user password admin` makes a new one.")
        return
    if not arguments.no_demo:
        load_demo()
    user, password = administrator_create()
    say(f"\nAdministrator: {user.username}\nPassword: {password}\nPasswords are shown only this once.")


def work(arguments: Namespace) -> None:
    supervisor = Supervisor(arguments.name, arguments.lane)
    if not arguments.check:
        run_with([supervisor], wait)
    elif not live_workers().filter(name=supervisor.worker_name).exists():
        raise Refused(f"{supervisor.worker_name} is silent.")


def keep_schedule(arguments: Namespace) -> None:
    if not arguments.check:
        run_with([Scheduler()], wait)
    elif not Scheduler.pulse.exists() or time.time() - Scheduler.pulse.stat().st_mtime > 120:
        raise Refused("The scheduler is silent.")


def wait() -> None:
    while True:
        time.sleep(1)


def run_with(routines: Sequence[Routine], main: Callable[[], None]) -> None:
    # waitress leaves its loop on SystemExit. A shell's background job starts with SIGINT ignored.
    for stop_signal in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop_signal, lambda *_: sys.exit(0))
    for routine in routines:
        routine.start()
    try:
        main()
    finally:
        for routine in routines:
            routine.stop()
