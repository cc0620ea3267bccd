"""A throwaway installation for a benchmark: a new data folder and, with DATABASE_URL, a new database."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager

from django.core.management import call_command
from django.db import connections

from benchmarks.databases import scratch_database
from config.start import start


@contextmanager
def scratch_installation() -> Iterator[None]:
    with tempfile.TemporaryDirectory() as folder, scratch_database() as environment:
        os.environ.update(environment, RELTRACK_DATA=folder, DJANGO_SETTINGS_MODULE="config.settings")
        start()
        call_command("migrate", verbosity=0)
        yield
        connections.close_all()
