"""A whole program office's load, against a program a tenth of the size. Run `python -m benchmarks.scale`.

With DATABASE_URL and REDIS_URL it measures PostgreSQL and Redis. It starts a server of its own, on loopback.
"""

import csv
import os
import socket
import subprocess
import sys
import time
import uuid
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import numpy as np
import requests
from django.db import connection, transaction
from django.test import Client
from django.test.utils import CaptureQueriesContext

from benchmarks.installation import scratch_installation

SIZES = {"small": 1, "large": 10}  # times 50 LRUs, 10,000 serials, 10,000 reports and 100,000 removals
COMMAND = [sys.executable, "-m", "config"]
USERS, SECONDS = 50, 60


def import_removals(access: Any, size: int, folder: Path) -> None:
    from apps.ess.models import Removal
    from apps.programs.models import Unit
    from benchmarks.large_program import removals_file

    (path := folder / "removals.csv").write_bytes(removals_file(50 * size, 10_000 * size, 100_000 * size))
    units = {serial: rest for serial, *rest in access.live(Unit).values_list("serial", "item", "pk")}
    given = "job, item_id, unit_id, date, removal_class, program_id, version"
    blank = "void_reason, type_maintenance, action_taken, how_malfunction, sru, description"
    values = f"%s, %s, %s, %s, %s, {access.program.pk}, 1, '', '', '', '', '', ''"
    insert = f"INSERT INTO {Removal._meta.db_table} ({given}, {blank}) VALUES ({values})"
    started = time.perf_counter()
    with transaction.atomic(), path.open() as file, connection.cursor() as cursor:
        next(lines := csv.reader(file))
        rows: Any = ((job, *units[serial], date, kind) for job, _, serial, date, kind in lines)
        cursor.executemany(insert, rows)
    plain = time.perf_counter() - started
    with connection.cursor() as cursor:
        cursor.execute(f"DELETE FROM {Removal._meta.db_table} WHERE program_id = %s", [access.program.pk])
        cursor.execute("VACUUM ANALYZE" if connection.vendor == "postgresql" else "PRAGMA wal_checkpoint(TRUNCATE)")

    started, quiet = time.perf_counter(), subprocess.DEVNULL
    process = subprocess.Popen(
        [*COMMAND, "import", access.program.key, "removals", str(path)], stdout=quiet, stderr=quiet
    )
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0
    ours = time.perf_counter() - started
    print(
        f"Import of {100_000 * size:,}: {ours:.1f} s against {plain:.1f} s, "
        f"{ours / plain:.1f} times; {usage.ru_maxrss / 1024:.0f} MB"
    )


def pages(access: Any) -> dict[str, str]:
    from apps.programs.models import Test

    lists = {
        f"{name} list": access.url(f"{name}-list") for name in ("failure", "unit", "removal", "item", "hours", "mode")
    }
    growth = access.url("growth", access.live(Test)[0].pk)
    return {
        "dashboard": access.url("dashboard"),
        **lists,
        "search": access.url("search", find="S4711"),
        "growth page": growth,
    }


def wider_pages(access: Any) -> dict[str, str]:
    """Sorted and filtered lists, and those that must read most of a table."""
    return {
        "removals by date": access.url("removal-list", sort="-date"),
        "removals of one LRU": access.url("removal-list", item="LRU 004"),
        "failures by date": access.url("failure-list", sort="-date"),
        "failures with a rare word": access.url("failure-list", q="S123"),
        "failures with a common word": access.url("failure-list", q="vibration"),
        "failures by score": access.url("failure-list", sort="scoring"),
        "removals by class": access.url("removal-list", sort="removal_class"),
        "oversight": access.url("oversight"),
    }


def time_pages(client: Client, programs: dict[str, Any]) -> None:
    """Every request follows a write, so that none is answered from the cache. The two sizes take turns."""

    def read(size: str, name: str) -> float:
        programs[size].program.lock()
        started = time.perf_counter()
        assert client.get(urls[size][name]).status_code == 200
        return 1000 * (time.perf_counter() - started)

    urls = {size: pages(access) | wider_pages(access) for size, access in programs.items()}
    for name in urls["small"]:
        small, large = np.array([[read(size, name) for size in SIZES] for _ in range(41)][1:]).T
        queries = []
        for size in SIZES:
            with CaptureQueriesContext(connection) as captured:
                read(size, name)
            queries.append(len(captured))
        print(
            f"{name}: {np.median(large) / np.median(small):.1f} times; "
            f"95% under {np.percentile(large, 95):.0f} ms; queries {queries}"
        )


def time_plot(client: Client, user: Any) -> None:
    from apps.accounts.models import Membership
    from apps.analyses.models import Result
    from benchmarks.large_program import compute, generate

    with transaction.atomic():
        access = generate("plot", 1, 4, 100_000)
    compute(access)
    Membership.objects.create(program=access.program, user=user, role="staff")
    fitted = Result.objects.filter(analysis__program=access.program, analysis__kind="growth").values_list(
        "figures__failures", flat=True
    )
    print(
        f"A plot with {fitted[0]:,} failures fitted: "
        f"the page is {len(client.get(pages(access)['growth page']).content) / 1000:.0f} kB"
    )


@contextmanager
def serving() -> Iterator[str]:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    server = subprocess.Popen([*COMMAND, "serve", "--no-demo", "--port", str(port)], stderr=subprocess.DEVNULL)
    try:
        for _ in range(300):
            with suppress(OSError):
                if session().get(f"http://127.0.0.1:{port}/health/").ok:
                    break
            time.sleep(0.2)
        yield f"http://127.0.0.1:{port}"
    finally:
        server.terminate()
        server.wait()


def session(client: Client | None = None, token: str = "") -> requests.Session:
    user = requests.Session()
    user.trust_env = False  # never through a proxy
    user.cookies.update({name: cookie.value for name, cookie in client.cookies.items()} if client else {})
    user.headers["Authorization"] = f"Token {token}"
    return user


def file_report(user: requests.Session, site: str, lru: int) -> requests.Response:
    report = {"test": f"Test {lru // 10}", "item": f"LRU {lru:03}", "serial": f"S{lru}", "unit_hours": 3000}
    report["description"] = uuid.uuid4().hex  # or it would be taken for a retry
    return user.post(f"{site}/api/v1/programs/large/failures/", json=report, timeout=120)


def time_saving(user: requests.Session, site: str, access: Any) -> None:
    from apps.analyses.models import Analysis, Result

    analyses, seconds, before = access.live(Analysis), [], Result.objects.count()
    for lru in range(0, 500, 50):
        started = time.perf_counter()
        file_report(user, site, lru).raise_for_status()
        while any(each.is_stale for each in analyses.filter(kind="growth", test__name=f"Test {lru // 10}")):
            time.sleep(0.03)
        seconds.append(time.perf_counter() - started)
        time.sleep(1)
    computed = (Result.objects.count() - before) / len(seconds)
    print(
        f"Report to plot: {np.median(seconds):.2f} s, at worst {max(seconds):.2f} s; "
        f"{computed:.0f} of {analyses.count():,} results computed again"
    )


def load(client: Client, token: str, site: str, access: Any) -> None:
    """Each user sends its next request as soon as it has an answer."""
    urls, end = list(pages(access).values()), time.monotonic() + SECONDS

    def work(number: int) -> Counter[int]:
        user, statuses, turn = session(client, token), Counter[int](), number
        while time.monotonic() < end:
            turn += 1
            answer = (
                user.get(site + urls[turn % len(urls)], timeout=120, allow_redirects=False)
                if turn % 10
                else file_report(user, site, number * 10)
            )
            statuses[answer.status_code] += 1
        return statuses

    with ThreadPoolExecutor(USERS) as pool:
        print(f"{USERS} users for {SECONDS} s, answers by status:", dict(sum(pool.map(work, range(USERS)), Counter())))


def main() -> None:
    from django.conf import settings

    from apps.accounts.models import Membership, User
    from apps.accounts.services import token_create
    from benchmarks.large_program import compute, generate

    user, programs = User.objects.create(username="benchmark"), {}
    for key, size in SIZES.items():
        with transaction.atomic():
            programs[key] = generate(key, 50 * size, 10_000 * size, 10_000 * size)
        Membership.objects.create(program=programs[key].program, user=user, role="staff")
        import_removals(programs[key], size, settings.DATA_DIR)
        compute(programs[key])
    if connection.vendor == "postgresql":
        connection.cursor().execute("VACUUM ANALYZE")  # as autovacuum does in time, unless the server has it off
    (client := Client(HTTP_HOST="localhost")).force_login(user)
    time_pages(client, programs)
    time_plot(client, user)
    token = token_create(user, name="benchmark")[1]
    with serving() as site:
        time_saving(session(token=token), site, programs["large"])
        load(client, token, site, programs["large"])


if __name__ == "__main__":
    with scratch_installation():
        main()
