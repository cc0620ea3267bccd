"""Brings a new or older database up to the running version."""

import sys

from django.conf import settings
from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from filelock import FileLock

from apps.analyses.staleness import ANYTHING, inputs_changed, programs_with_outdated_methods
from apps.programs.models import Program
from config import backup


def prepare_database() -> None:
    with FileLock(settings.DATA_DIR / "upgrade.lock"):
        executor = MigrationExecutor(connection)
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            print(f"Preparing the database for {settings.DATA_DIR}", file=sys.stderr)
            if backup.has_data():
                print(f"It is backed up in {backup.safety_backup('upgrade')}", file=sys.stderr)
            migrate()
        for program in Program.objects.filter(pk__in=programs_with_outdated_methods()):
            inputs_changed(program, ANYTHING)


def migrate() -> None:
    call_command("migrate", verbosity=0, interactive=False)
    for program in Program.objects.all():
        inputs_changed(program, ANYTHING)
