"""Trigram indexes, so that finding part of a word need not read a whole table.

A model lists the fields to index in `searched`. Each database has its own way, which no migration can describe, and
SQLite loses triggers whenever a migration rebuilds their table. So they are put right after every `migrate`.
"""

import logging
from collections.abc import Sequence
from typing import Any

from django.apps import apps
from django.db import DatabaseError, connection, transaction
from django.db.models import Q
from django.db.models.expressions import RawSQL

logger = logging.getLogger(__name__)


def indexed_models() -> list[Any]:
    return [model for model in apps.get_models() if hasattr(model, "searched")]


def index_of(model: Any) -> str:
    return f"{model._meta.db_table}_text"


def may_hold(model: Any, words: Sequence[str]) -> Q:
    """Narrows to rows whose `searched` fields may hold every word. PostgreSQL needs no such help."""
    phrases = ['"{}"'.format(word.replace('"', '""')) for word in words if len(word) >= 3]
    if not phrases or connection.vendor != "sqlite" or index_of(model) not in _sqlite_names(model):
        return Q()
    index = index_of(model)
    return Q(pk__in=RawSQL(f"SELECT rowid FROM {index} WHERE {index} MATCH %s", [" ".join(phrases)]))


def ensure_text_indexes(**kwargs: Any) -> None:
    tables = connection.introspection.table_names()
    for model in (each for each in indexed_models() if each._meta.db_table in tables):
        try:
            with transaction.atomic(), connection.cursor() as cursor:
                for statement in _for_sqlite(model) if connection.vendor == "sqlite" else _for_postgresql(model):
                    cursor.execute(statement)
        except DatabaseError as error:
            logger.warning("Search will work, but slowly in a large program, as it has no index: %s", error)


def _for_postgresql(model: Any) -> list[str]:
    columns = ", ".join(f"UPPER({name}::text) gin_trgm_ops" for name in model.searched)  # as `icontains` compares
    return [
        "CREATE EXTENSION IF NOT EXISTS pg_trgm",
        f"CREATE INDEX IF NOT EXISTS {index_of(model)} ON {model._meta.db_table} USING gin ({columns})",
    ]


def _sqlite_names(model: Any) -> set[str]:
    with connection.cursor() as cursor:
        cursor.execute("SELECT name FROM sqlite_master WHERE name GLOB %s", [f"{index_of(model)}*"])
        return {name for (name,) in cursor.fetchall()}


def _for_sqlite(model: Any) -> list[str]:
    table, index, columns = model._meta.db_table, index_of(model), ", ".join(model.searched)
    new, old = (", ".join(f"{row}.{name}" for name in ("id", *model.searched)) for row in ("new", "old"))
    add = f"INSERT INTO {index} (rowid, {columns}) VALUES ({new});"
    remove = f"INSERT INTO {index} ({index}, rowid, {columns}) VALUES ('delete', {old});"
    triggers = {
        f"{index}_added": f"AFTER INSERT ON {table} BEGIN {add} END",
        f"{index}_changed": f"AFTER UPDATE OF {columns} ON {table} BEGIN {remove} {add} END",
        f"{index}_deleted": f"AFTER DELETE ON {table} BEGIN {remove} END",
    }
    if triggers.keys() <= _sqlite_names(model):
        return []
    return [
        f"DROP TABLE IF EXISTS {index}",
        f"CREATE VIRTUAL TABLE {index} USING fts5({columns}, content={table}, content_rowid=id, tokenize=trigram)",
        f"INSERT INTO {index} ({index}) VALUES ('rebuild')",
        *(f"CREATE TRIGGER IF NOT EXISTS {name} {action}" for name, action in triggers.items()),
    ]
