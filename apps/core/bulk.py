"""Inserts rows by the million, where making a model instance for each would cost ten times the insert."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.db import connection, models


def insert_rows(like: models.Model, columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """`rows` hold database values for `columns`. The other columns take their values from `like`."""
    rest = [field for field in like._meta.concrete_fields if not field.primary_key and field.column not in columns]
    shared = tuple(field.get_db_prep_save(getattr(like, field.attname), connection) for field in rest)
    insert_values(
        like._meta.db_table, [*columns, *(str(field.column) for field in rest)], ((*row, *shared) for row in rows)
    )


def insert_values(table: str, columns: Sequence[str], rows: Any) -> None:
    target = f"{connection.ops.quote_name(table)} ({', '.join(map(connection.ops.quote_name, columns))})"
    with connection.cursor() as cursor, connection.wrap_database_errors:
        if connection.vendor == "postgresql":
            written = 0
            with cursor.cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
                    written += 1
            if written > 10_000:  # or the planner, thinking the program empty, sorts all its rows for each page
                cursor.execute(f"ANALYZE {connection.ops.quote_name(table)}")
        else:  # no ANALYZE: SQLite would stop using the index of any column that an import leaves empty
            cursor.executemany(f"INSERT INTO {target} VALUES ({', '.join(['%s'] * len(columns))})", rows)
