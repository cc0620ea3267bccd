"""Real installations: the `reltrack` command, its web server and its Celery worker, on loopback."""

import json
import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import time
import urllib.error
import urllib.request
from contextlib import contextmanager, suppress

import pytest
from django.core.files.base import ContentFile
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

from benchmarks.databases import scratch_database
from tests import samples

opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def wait_for(condition, seconds=180):
    deadline = time.monotonic() + seconds
    while not (outcome := condition()):
        assert time.monotonic() < deadline, "It did not happen in time."
        time.sleep(0.1)
    return outcome


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Installation:
    def __init__(self, folder, environment):
        self.folder, self.port, self.process = folder, free_port(), None
        self.url, self.log = f"http://127.0.0.1:{self.port}", folder / "server.log"
        self.token = None  # of a member of staff, once there is one
        self.command = [sys.executable, "-m", "config"]
        own = {"RELTRACK_DATA": str(folder / "data"), "DJANGO_SETTINGS_MODULE": "tests.server_settings"}
        self.environment = os.environ | own | environment

    def run(self, *arguments, text=None):
        command = [*self.command, *map(str, arguments)]
        return subprocess.run(
            command, env=self.environment, cwd=self.folder, input=text, capture_output=True, text=True
        )

    def json(self, *arguments, text=None):
        done = self.run(*arguments, text=text)
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)

    def write(self, name, text):
        (self.folder / name).write_text(text, encoding="utf-8")
        return self.folder / name

    def start(self, *arguments):
        with self.log.open("a") as log:
            command = [*self.command, "serve", "--port", str(self.port), *arguments]
            self.process = subprocess.Popen(command, env=self.environment, cwd=self.folder, stdout=log, stderr=log)
        wait_for(lambda: self.process.poll() is not None or self.request("/health/")[0] == 200, 180)
        assert self.process.poll() is None, self.log.read_text()
        return self

    def stop(self, how=signal.SIGINT):
        if self.process and self.process.poll() is None:
            self.process.send_signal(how)
            self.process.wait(30)

    def worker_pid(self, lane="quick"):
        found = subprocess.run(
            ["pgrep", "-P", str(self.process.pid), "-f", f"config.worker .* {lane}"], capture_output=True
        )
        return int(found.stdout) if found.stdout else None

    def password(self, name="admin"):
        return re.search(r"Password: (\S+)" if name == "admin" else rf"{name} +(\S+)", self.log.read_text())[1]

    def request(self, path, token=None, data=None, method=None, content_type="application/json"):
        headers = {"Content-Type": content_type} | ({"Authorization": f"Token {token}"} if token else {})
        body = data if data is None or isinstance(data, bytes) else json.dumps(data).encode()
        try:
            response = opener.open(urllib.request.Request(self.url + path, body, headers, method=method), timeout=90)
        except urllib.error.HTTPError as error:
            response = error
        except OSError:
            return None, None
        with response:
            content = response.read()
        is_json = content and "json" in response.headers.get("Content-Type", "")
        return response.status, json.loads(content) if is_json else content


@contextmanager
def installed(folder, like=None, **settings):
    """New, or a copy of `like`."""
    folder.mkdir(exist_ok=True)
    if like:
        shutil.copytree(like.folder / "data", folder / "data")
    with scratch_database(like.environment.get("DATABASE_URL", "") if like else "") as environment:
        installation = Installation(folder, environment | settings)
        try:
            yield installation
        finally:
            with suppress(subprocess.TimeoutExpired):
                installation.stop()
            installation.stop(signal.SIGKILL)


@pytest.fixture
def installation(tmp_path):
    """A new data folder, with nothing running."""
    with installed(tmp_path) as fresh:
        yield fresh


@pytest.fixture(scope="session")
def migrated(tmp_path_factory):
    """An empty installation to copy, which is quicker than migrating another."""
    with installed(tmp_path_factory.mktemp("migrated")) as site:
        assert "Programs: none yet" in site.run("results", "radar").stderr
        yield site


@pytest.fixture
def empty_site(tmp_path, migrated):
    with installed(tmp_path, migrated) as site:
        yield site


@pytest.fixture(scope="session")
def server(tmp_path_factory, migrated):
    """One running server with the demo, shared by tests that each make a program of their own."""
    with installed(tmp_path_factory.mktemp("server"), migrated) as running:
        yield running.start()
        assert "Traceback" not in running.log.read_text()


class Office:
    """A program of its own on the shared server, with the sample hours, and an account for each role."""

    def __init__(self, server, key):
        self.server, self.key = server, key
        if server.token:
            server.request("/api/v1/programs/", server.token, {"key": key, "name": key})
        else:  # the first program and its staff can come only from commands, which are slow to start
            server.json("import", key, "hours", server.write(f"{key}.csv", samples.HOURS), "--create")
            server.token = server.json("user", "add", "scripts", "--program", key, "--role", "staff")["token"]
        self.token, self.accounts = server.token, {}
        assert self.upload("hours", samples.HOURS, create=True)[0] == 201
        server.request("/api/v1/organizations/", self.token, {"name": key})
        for role, organization in (("staff", None), ("contractor", key), ("manager", None)):
            member = self.api("members/", {"username": f"{key}-{role}", "role": role, "organization": organization})
            self.accounts[role] = member["username"], member["password"]
        self.item = self.api("items/")["results"][0]["id"]
        self.api(f"items/{self.item}/", {"supplier": key, "predicted_mtbf": 300}, "PATCH")

    def api(self, path, data=None, method=None):
        status, answer = self.server.request(f"/api/v1/programs/{self.key}/{path}", self.token, data, method)
        assert status < 300, answer
        return answer

    def upload(self, kind, text, **options):
        body = encode_multipart(BOUNDARY, {"kind": kind, "file": ContentFile(text.encode(), "a.csv"), **options})
        path = f"/api/v1/programs/{self.key}/imports/"
        return self.server.request(path, self.token, body, content_type=MULTIPART_CONTENT)

    def failures_counted(self):
        """None while the result is stale."""
        result = self.api("results/")["growth"]["RGT-1"]
        return None if result["stale"] else result["failures"]


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True).stdout
    return bool(state.strip()) and "Z" not in state
