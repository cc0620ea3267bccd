import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from urllib.parse import urlsplit

import psycopg


@contextmanager
def scratch_database(like: str = "") -> Iterator[dict[str, str]]:
    """With DATABASE_URL set, a PostgreSQL database that is dropped afterwards. Yields the environment for it.

    It starts empty, or as a copy of the one at the URL `like`.
    """
    if not (url := os.environ.get("DATABASE_URL")):
        yield {}
        return
    name = f"reltrack_test_{uuid.uuid4().hex[:12]}"
    with psycopg.connect(url, autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name} TEMPLATE {urlsplit(like).path[1:] or 'DEFAULT'}")
        try:
            yield {"DATABASE_URL": urlsplit(url)._replace(path=f"/{name}").geturl()}
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")
