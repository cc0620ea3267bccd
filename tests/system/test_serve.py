import os
import signal
import subprocess

import pytest

from tests import samples
from tests.servers import wait_for


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True).stdout
    return bool(state.strip()) and "Z" not in state


def failures_counted(site, token):
    result = site.request("/api/v1/programs/radar/results/", token)[1]["growth"]["RGT-1"]
    return None if result["stale"] else result["failures"]


def test_a_real_worker_keeps_results_current_and_is_replaced_when_it_dies(installation):
    site = installation.start("--no-demo")
    assert len(site.password()) >= 16
    site.json("import", "radar", "hours", site.write("h.csv", samples.HOURS), "--create")
    site.json("import", "radar", "failures", site.write("f.csv", samples.FAILURES))
    token = site.json("user", "add", "bench", "--program", "radar", "--role", "staff")["token"]
    wait_for(lambda: failures_counted(site, token) == 5)
    assert [program["key"] for program in site.request("/api/v1/programs/", token)[1]["results"]] == ["radar"]

    os.kill(site.worker_pid(), signal.SIGKILL)
    report = {"test": "RGT-1", "item": "Receiver", "serial": "008", "unit_hours": 240}
    assert site.request("/api/v1/programs/radar/failures/", token, report)[0] == 201
    wait_for(lambda: failures_counted(site, token) == 6)

    worker = site.worker_pid()
    site.stop(signal.SIGINT)
    assert site.process.returncode == 0
    assert not is_running(worker)
    assert "Traceback" not in site.log.read_text()


def test_the_worker_does_not_outlive_a_killed_server(installation):
    worker = installation.start("--no-demo").worker_pid()
    assert is_running(worker)
    installation.stop(signal.SIGKILL)
    wait_for(lambda: not is_running(worker))


@pytest.mark.parametrize("port", ["taken", "99999"])
def test_a_port_that_cannot_be_used_is_refused_in_words(server, port):
    done = server.run("serve", "--port", server.port if port == "taken" else port)
    assert done.returncode == 1
    assert "Choose another with --port" in done.stderr
