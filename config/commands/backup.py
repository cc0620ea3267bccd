from argparse import Namespace
from pathlib import Path
from typing import Any

from django.db import connection

from apps.analyses import recovery
from apps.analyses.models import Worker
from apps.core.problems import Refused
from config import backup
from config.commands.console import answer, say
from config.upgrade import migrate


def add_parser(commands: Any) -> None:
    save = commands.add_parser("backup", help="write all records, history and attachments to one file")
    save.add_argument("file", metavar="FILE", type=Path)
    save.set_defaults(run=lambda arguments: answer(backup.write_backup(arguments.file)))
    restore = commands.add_parser("restore", help="load a backup, into SQLite or PostgreSQL")
    restore.add_argument("file", metavar="FILE", type=Path)
    restore.add_argument("--overwrite", action="store_true", help="replace the data that is here")
    restore.set_defaults(run=run_restore, needs_database=False)


def run_restore(arguments: Namespace) -> None:
    with backup.opened_backup(arguments.file) as (archive, manifest):
        has_data = backup.has_data()
        if has_data and not arguments.overwrite:
            raise Refused("This installation already holds data. Pass --overwrite to replace it.")
        if Worker._meta.db_table in connection.introspection.table_names() and recovery.beating_workers().exists():
            raise Refused("A worker is running. Stop the server and its workers, then restore.")
        if has_data:
            say(f"The data that was here is kept in {backup.safety_backup('restore')}")
        backup.load_backup(archive, manifest)
    migrate()
    answer({"made_at": manifest["made_at"], "rows": sum(each["rows"] for each in manifest["tables"].values())})
