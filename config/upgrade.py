"""Brings a new or older database up to the running version."""

import sys

from django.conf import settings
from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from filelock import FileLock

from apps.analyses.staleness import ANYTHING, inputs_changed, programs_with_outdated_methods
from apps.programs.models import Program


def prepare_database() -> None:
    with FileLock(settings.DATA_DIR / "upgrade.lock"):
        executor = MigrationExecutor(connection)
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            print(f"Preparing the database for {settings.DATA_DIR}", file=sys.stderr)
            call_command("migrate", verbosity=0, interactive=False)
            programs = Program.objects.all()
        else:
            programs = Program.objects.filter(pk__in=programs_with_outdated_methods())
        for program in programs:
            inputs_changed(program, ANYTHING)
