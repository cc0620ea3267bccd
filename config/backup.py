"""One ZIP file with every table and stored file, in a form that either database takes.

Tables are read and written through the models as they were at the backup's migrations. So a backup can be taken
before an upgrade, and an old one opens in a newer version.
"""

import datetime
import io
import json
import shutil
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.files.storage import default_storage
from django.core.management.color import no_style
from django.db import DatabaseError, connection, models, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone

from apps.core.bulk import insert_values
from apps.core.problems import Refused

FORMAT = 1
# Made again by themselves, or of no use on another day.
LEFT_OUT = ("auth.", "contenttypes.", "sessions.", "accounts.user_", "analyses.worker", "reviews.package")
Migrations = tuple[tuple[str, str], ...]


def _applied() -> Migrations:
    loader = MigrationLoader(connection)
    if unknown := sorted(set(loader.applied_migrations) - set(loader.graph.nodes)):
        raise Refused(f"The database is from a newer version of reltrack ({'.'.join(unknown[0])}). Upgrade first.")
    return tuple(sorted(loader.applied_migrations))


@cache  # it takes about a second
def _models(migrations: Migrations) -> list[Any]:
    if not migrations:
        return []
    return list(MigrationLoader(None).project_state(list(migrations)).apps.get_models(include_auto_created=True))


def _kept(migrations: Migrations) -> list[Any]:
    return [model for model in _models(migrations) if not model._meta.label_lower.startswith(LEFT_OUT)]


def has_data() -> bool:
    return any(model._base_manager.exists() for model in _kept(_applied()))


@contextmanager
def _one_moment() -> Iterator[None]:
    """A consistent view that holds up no writer."""
    connection.ensure_connection()
    mode = getattr(connection, "transaction_mode", None)
    connection.transaction_mode = None  # type: ignore[attr-defined]  # SQLite's, which would take the write lock
    try:
        with transaction.atomic():
            if connection.vendor == "postgresql":
                connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield
    finally:
        connection.transaction_mode = mode  # type: ignore[attr-defined]


def write_backup(path: Path) -> dict[str, Any]:
    partial = path.with_name(f"{path.name}.partial")
    try:
        partial.touch(mode=0o600)
        with zipfile.ZipFile(partial, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive, _one_moment():
            migrations = _applied()
            kept = _kept(migrations)
            tables = {model._meta.label_lower: _write_table(archive, model) for model in kept}
            names = sorted(set(_stored_files(kept)))
            missing = {name for name in names if not default_storage.exists(name)}
            for name in (name for name in names if name not in missing):
                archive.write(default_storage.path(name), f"files/{name}")
            manifest = {
                "format": FORMAT,
                "made_at": timezone.now().isoformat(),
                "migrations": migrations,
                "tables": tables,
            }
            archive.writestr("manifest.json", json.dumps(manifest))
        partial.replace(path)
    except OSError as error:
        raise Refused(f"{path} cannot be written: {error.strerror}.") from error
    finally:
        partial.unlink(missing_ok=True)
    rows = sum(each["rows"] for each in tables.values())
    return {"file": str(path), "rows": rows, "files": len(names) - len(missing), "missing_files": sorted(missing)}


def safety_backup(occasion: str) -> Path:
    folder: Path = settings.DATA_DIR / "backups"
    folder.mkdir(exist_ok=True)
    write_backup(path := folder / f"before-{occasion}-{timezone.now():%Y%m%d-%H%M%S}.zip")
    return path


def _write_table(archive: zipfile.ZipFile, model: Any) -> dict[str, Any]:
    def plain(value: Any) -> str:
        return value.isoformat() if isinstance(value, datetime.date) else str(value)

    names, count = [field.attname for field in model._meta.concrete_fields], 0
    encode = json.JSONEncoder(default=plain).encode
    with io.TextIOWrapper(
        archive.open(f"tables/{model._meta.label_lower}.jsonl", "w", force_zip64=True), "utf-8"
    ) as lines:
        for row in model._base_manager.order_by("pk").values_list(*names).iterator(200):
            lines.write(encode(row) + "\n")
            count += 1
    return {"columns": names, "rows": count}


def _stored_files(kept: Iterable[Any]) -> Iterator[str]:
    for model in kept:
        for field in model._meta.concrete_fields:
            if isinstance(field, models.FileField):
                yield from filter(None, model._base_manager.values_list(field.name, flat=True))


@contextmanager
def opened_backup(path: Path) -> Iterator[tuple[zipfile.ZipFile, dict[str, Any]]]:
    """Checked through before anything is touched."""
    try:
        archive = zipfile.ZipFile(path)
        manifest = json.loads(archive.read("manifest.json"))
        manifest["migrations"] = tuple(map(tuple, manifest["migrations"]))
        is_newer = manifest["format"] > FORMAT or set(manifest["migrations"]) - set(MigrationLoader(None).graph.nodes)
        names = archive.namelist()
        whole = {f"tables/{label}.jsonl" for label in manifest["tables"]} <= set(names) and not archive.testzip()
        if not whole or any(".." in name or "//" in name for name in names):
            raise zipfile.BadZipFile
    except OSError as error:
        raise Refused(f"{path} cannot be read: {error.strerror}.") from error
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, TypeError, ValueError) as error:
        raise Refused(f"{path} is damaged, or is not a reltrack backup.") from error
    with archive:
        if is_newer:
            raise Refused(f"{path} is from a newer version of reltrack. Upgrade first.")
        yield archive, manifest


def load_backup(archive: zipfile.ZipFile, manifest: dict[str, Any]) -> None:
    """Replaces the database, and leaves it at the backup's migrations."""
    try:
        for name in archive.namelist():
            if name.startswith("files/"):
                (target := Path(default_storage.path(name.removeprefix("files/")))).parent.mkdir(
                    parents=True, exist_ok=True
                )
                with archive.open(name) as stored, target.open("wb") as copy:
                    shutil.copyfileobj(stored, copy)
        _drop_tables()
        # The names are numbered and sorted, so this leaves each app's latest.
        MigrationExecutor(connection).migrate(list(dict(manifest["migrations"]).items()))
        kept = _kept(manifest["migrations"])
        with transaction.atomic(), connection.cursor() as cursor:
            for model in kept:
                _load_table(archive, model, manifest["tables"][model._meta.label_lower]["columns"])
            for statement in connection.ops.sequence_reset_sql(no_style(), kept):
                cursor.execute(statement)
    except (OSError, DatabaseError) as error:
        raise Refused(f"The restore failed, and no record of the backup was stored: {error}") from error


def _drop_tables() -> None:
    ours = {model._meta.db_table for model in _models(_applied())} | {"django_migrations"}
    cascade = " CASCADE" if connection.vendor == "postgresql" else ""
    with connection.constraint_checks_disabled(), transaction.atomic(), connection.cursor() as cursor:
        for table in ours & set(connection.introspection.table_names()):
            cursor.execute(f"DROP TABLE {connection.ops.quote_name(table)}{cascade}")


def _load_table(archive: zipfile.ZipFile, model: Any, names: list[str]) -> None:
    database, fields = transaction.get_connection(), [model._meta.get_field(name) for name in names]
    converted = (models.DateField, models.DecimalField, models.JSONField)

    def stored(field: Any, value: Any) -> Any:
        return (
            field.get_db_prep_save(field.to_python(value), database)
            if isinstance(field, converted) and value is not None
            else value
        )

    with archive.open(f"tables/{model._meta.label_lower}.jsonl") as lines:
        rows = (tuple(map(stored, fields, json.loads(line))) for line in lines)
        insert_values(model._meta.db_table, [field.column for field in fields], rows)
