import signal

import pytest

from tests.servers import is_running, wait_for


def test_ctrl_c_stops_the_server_and_its_workers(empty_site):
    site = empty_site.start("--no-demo")
    assert len(site.password()) >= 16
    workers = [wait_for(lambda lane=lane: site.worker_pid(lane)) for lane in ("quick", "long")]
    site.stop(signal.SIGINT)
    assert site.process.returncode == 0
    assert not any(map(is_running, workers))
    assert "Traceback" not in site.log.read_text()


@pytest.mark.parametrize("port", ["taken", "99999"])
def test_a_port_that_cannot_be_used_is_refused_in_words(server, port):
    done = server.run("serve", "--port", server.port if port == "taken" else port)
    assert done.returncode == 1
    assert "Choose another with --port" in done.stderr
