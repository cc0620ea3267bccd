"""Faults done to a real installation of the test's own, on whichever set-up the suite runs on."""

import itertools
import os
import resource
import shutil
import signal
import sqlite3
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress

import pytest

from tests import samples
from tests.servers import Office, free_port, installed, is_running, wait_for

ROWS = 40_000
SYMPTOMS = itertools.count()  # the same report twice would be taken for a retry


def removals(prefix):
    return "job,item,serial,date,class\n" + "".join(
        f"{prefix}{n},Receiver,007,2025-01-{1 + n % 28:02},1\n" for n in range(ROWS)
    )


class Redis:
    """Not the shared one, which other tests need."""

    def __init__(self, folder):
        self.port, self.folder = free_port(), folder
        self.start()

    def start(self):
        command = ["redis-server", "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]
        self.process = subprocess.Popen(command, cwd=self.folder, stdout=subprocess.DEVNULL)

    def kill(self):
        self.process.kill()
        self.process.wait()


@pytest.fixture(scope="module")
def redis(tmp_path_factory):
    if not (os.environ.get("REDIS_URL") and shutil.which("redis-server")):
        yield None
        return
    yield (own := Redis(tmp_path_factory.mktemp("redis")))
    own.kill()


@pytest.fixture(scope="module")
def office(tmp_path_factory, migrated, redis):
    broker = {"REDIS_URL": f"redis://127.0.0.1:{redis.port}/0"} if redis else {}
    with installed(tmp_path_factory.mktemp("faults"), migrated, **broker) as site:
        office = Office(site.start("--no-demo"), "radar")
        site.json("import", "radar", "failures", site.write("f.csv", samples.FAILURES))
        wait_for(lambda: office.failures_counted() == 5)
        yield office


def file_report(office):
    report = {
        "test": "RGT-1",
        "item": "Receiver",
        "serial": "008",
        "unit_hours": 240,
        "description": str(next(SYMPTOMS)),
    }
    return office.server.request("/api/v1/programs/radar/failures/", office.token, report)


def catches_up(office):
    stored = office.api("failures/")["count"]
    wait_for(lambda: office.failures_counted() == stored)
    return stored


@contextmanager
def paused(pid):
    os.kill(pid, signal.SIGSTOP)
    try:
        yield
    finally:
        with suppress(ProcessLookupError):
            os.kill(pid, signal.SIGCONT)


def start_import(office, prefix):
    """Returns once a worker is writing its rows."""
    path = f"imports/{office.upload('removals', removals(prefix), background=True)[1]['id']}/"
    wait_for(lambda: office.api(path)["progress"] >= 45)
    return path


@pytest.mark.parametrize("victim", ["worker", "server"])
def test_a_kill_during_an_import_stores_none_of_it_and_then_all(office, victim):
    site, before = office.server, office.api("removals/")["count"]
    path, worker = start_import(office, victim), site.worker_pid("long")
    if victim == "worker":
        os.kill(worker, signal.SIGKILL)
    else:
        site.stop(signal.SIGKILL)
        wait_for(lambda: not is_running(worker))
        site.start()
    assert office.api("removals/")["count"] == before
    wait_for(lambda: office.api(path)["committed_at"])
    assert office.api("removals/")["count"] == before + ROWS


def test_plots_keep_coming_while_the_long_lane_is_stuck(office):
    before, worker = catches_up(office), office.server.worker_pid("long")
    package = office.api("packages/", {"format": "pdf"})["id"]
    wait_for(lambda: office.api(f"packages/{package}/")["progress"] >= 10)
    with paused(worker):
        assert file_report(office)[0] == 201
        assert catches_up(office) == before + 1
        assert office.api(f"packages/{package}/")["progress"] < 100


def test_twenty_writers_get_no_error_during_an_import(office):
    before, path = catches_up(office), start_import(office, "busy")
    with ThreadPoolExecutor(20) as writers:
        assert [status for status, _ in writers.map(file_report, [office] * 20)] == [201] * 20
    assert catches_up(office) == before + 20
    assert office.api(path)["committed_at"]


def test_numbers_stay_unique_and_simultaneous_retries_make_one_report(office):
    rush = Office(office.server, "rush")

    def file(number):
        report = {"item": "Receiver", "serial": "007", "unit_hours": 1 + number // 2, "report": f"R-{number // 2}"}
        return rush.server.request("/api/v1/programs/rush/failures/", rush.token, report)

    with ThreadPoolExecutor(20) as writers:
        answers = list(writers.map(file, range(40)))
    assert sorted(status for status, _ in answers) == [200] * 20 + [201] * 20
    assert {report["number"] for _, report in answers} == {f"F-{number:04}" for number in range(1, 21)}


@contextmanager
def broker_down(office, redis):
    if redis:
        redis.kill()
        yield
        redis.start()
    elif os.environ.get("REDIS_URL"):
        pytest.skip("This needs redis-server, to start a broker that it can kill.")
    else:
        with closing(sqlite3.connect(office.server.folder / "data/broker.sqlite3", timeout=30)) as broker:
            broker.execute("BEGIN EXCLUSIVE")
            yield


def test_a_report_is_saved_while_the_broker_is_down(office, redis):
    before = catches_up(office)
    with broker_down(office, redis):
        assert file_report(office)[0] == 201
        assert office.failures_counted() is None
    assert catches_up(office) == before + 1


@pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="This needs Linux.")
def test_a_full_disk_refuses_writes_in_words_and_loses_nothing(office):
    """A limit on file size fails the server's writes as a full disk does. PostgreSQL's own disk is not filled."""
    before, pid = catches_up(office), office.server.process.pid
    usual = resource.prlimit(pid, resource.RLIMIT_FSIZE)
    resource.prlimit(pid, resource.RLIMIT_FSIZE, (1, usual[1]))
    try:
        refused = office.upload("failures", "test,item,serial,unit_hours\nRGT-1,Receiver,007,33\n")
        filed = file_report(office)
    finally:
        resource.prlimit(pid, resource.RLIMIT_FSIZE, usual)
    assert (refused[0], "disk" in refused[1]["detail"]) == (503, True)
    assert filed[0] == (201 if os.environ.get("DATABASE_URL") else 503)
    assert file_report(office)[0] == 201
    assert catches_up(office) == before + 1 + (filed[0] == 201)


def test_a_job_is_stopped_at_its_time_limit(office):
    site = office.server
    site.stop()
    site.environment["RELTRACK_JOB_MINUTES"] = "0.05"
    site.start()
    package = f"packages/{office.api('packages/', {'format': 'pdf'})['id']}/"
    wait_for(lambda: office.api(package)["progress"] >= 10 or office.api(package)["error"])
    with paused(site.worker_pid("long")):
        assert "time limit of 0.05 minutes" in wait_for(lambda: office.api(package)["error"])
