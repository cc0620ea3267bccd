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

SHORTEST_WORD = 3
MOST_IDS = 1000


def indexed_models() -> list[Any]:
    return [model for model in apps.get_models() if hasattr(model, "searched")]


def index_of(model: Any) -> str:
    return f"{model._meta.db_table}_text"


def containing(fields: Sequence[str], word: str) -> Q:
    return Q(*((f"{name}__icontains", word) for name in fields), _connector=Q.OR)


def ids_holding(model: Any, fields: Sequence[str], word: str) -> list[int] | None:
    """The rows, of any program, with the word in one of their own fields or in a field of a record they link to.

    None if the index is no help. For a common word, reading the table fills a page sooner.
    """
    if not hasattr(model, "searched") or len(word) < SHORTEST_WORD:
        return None
    ways = [_holding(model, [name for name in fields if "__" not in name], word)]
    for link, name in (path.split("__") for path in fields if "__" in path):
        linked = model._meta.get_field(link).related_model
        ways.append(Q(**{f"{link}__in": linked.objects.filter(_holding(linked, [name], word))}))
    # Each part of a union can use its own index, where an OR would read the whole table.
    first, *others = (model.objects.filter(way).order_by().values_list("pk", flat=True) for way in ways)
    ids = list(first.union(*others, all=True)[: MOST_IDS + 1])
    return ids if len(ids) <= MOST_IDS else None


def _holding(model: Any, fields: Sequence[str], word: str) -> Q:
    """PostgreSQL finds its index by itself, and SQLite must be told."""
    found = containing(fields, word)
    index, indexed = index_of(model), set(fields) <= set(getattr(model, "searched", ()))
    if indexed and connection.vendor == "sqlite" and index in _sqlite_definitions(model):
        phrase = '"{}"'.format(word.replace('"', '""'))
        found &= Q(pk__in=RawSQL(f"SELECT rowid FROM {index} WHERE {index} MATCH %s", [phrase]))
    return found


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
    index, fields = index_of(model), " ".join(model.searched)
    with connection.cursor() as cursor:
        cursor.execute("SELECT obj_description(to_regclass(%s), 'pg_class')", [index])
        if cursor.fetchone() == (fields,):
            return []
    columns = ", ".join(f"UPPER({name}::text) gin_trgm_ops" for name in model.searched)  # as `icontains` compares
    return [
        "CREATE EXTENSION IF NOT EXISTS pg_trgm",
        f"DROP INDEX IF EXISTS {index}",
        f"CREATE INDEX {index} ON {model._meta.db_table} USING gin ({columns})",
        f"COMMENT ON INDEX {index} IS '{fields}'",
    ]


def _sqlite_definitions(model: Any) -> dict[str, str]:
    with connection.cursor() as cursor:
        cursor.execute("SELECT name, sql FROM sqlite_master WHERE name GLOB %s", [f"{index_of(model)}*"])
        return dict(cursor.fetchall())


def _for_sqlite(model: Any) -> list[str]:
    table, index, columns = model._meta.db_table, index_of(model), ", ".join(model.searched)
    new, old = (", ".join(f"{row}.{name}" for name in ("id", *model.searched)) for row in ("new", "old"))
    add = f"INSERT INTO {index} (rowid, {columns}) VALUES ({new});"
    remove = f"INSERT INTO {index} ({index}, rowid, {columns}) VALUES ('delete', {old});"
    actions = {
        f"{index}_added": f"AFTER INSERT ON {table} BEGIN {add} END",
        f"{index}_changed": f"AFTER UPDATE OF {columns} ON {table} BEGIN {remove} {add} END",
        f"{index}_deleted": f"AFTER DELETE ON {table} BEGIN {remove} END",
    }
    triggers = {name: f"CREATE TRIGGER {name} {action}" for name, action in actions.items()}
    if triggers.items() <= _sqlite_definitions(model).items():
        return []
    return [
        *(f"DROP TRIGGER IF EXISTS {name}" for name in triggers),
        f"DROP TABLE IF EXISTS {index}",
        f"CREATE VIRTUAL TABLE {index} USING fts5({columns}, content={table}, content_rowid=id, tokenize=trigram)",
        f"INSERT INTO {index} ({index}) VALUES ('rebuild')",
        *triggers.values(),
    ]
