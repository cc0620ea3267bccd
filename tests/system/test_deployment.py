"""The commands of docker-compose.yml, run without Docker."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from tests.servers import Office, wait_for

ROOT = Path(__file__).resolve().parents[2]


def test_the_deployment_check_is_clean_behind_tls(tmp_path):
    settings = {
        "DJANGO_SETTINGS_MODULE": "config.settings",
        "RELTRACK_URL": "https://reltrack.example",
        "RELTRACK_DATA": str(tmp_path),
    }
    command = [sys.executable, ROOT / "manage.py", "check", "--deploy"]
    done = subprocess.run(command, env=os.environ | settings, capture_output=True, text=True)
    assert (done.stdout.strip(), done.stderr) == ("System check identified no issues (0 silenced).", "")


@pytest.mark.skipif(
    not (os.environ.get("DATABASE_URL") and os.environ.get("REDIS_URL")), reason="This needs PostgreSQL and Redis."
)
def test_the_services_start_pass_their_health_checks_and_do_the_main_job(empty_site):
    site = empty_site
    services = {
        name: each
        for name, each in yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"].items()
        if "build" in each
    }
    environment = site.environment | {
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
        "HOME": str(site.folder),
    }

    def start(command):
        local = [each.replace("0.0.0.0", "127.0.0.1").replace("8000", str(site.port)) for each in command]
        return subprocess.Popen(local, env=environment, cwd=site.folder)

    assert start(services.pop("setup")["command"]).wait() == 0
    checks = [each["healthcheck"]["test"][1:] for each in services.values()]
    assert start(checks[1]).wait() == 1
    running = [start(each["command"]) for each in services.values()]
    try:
        wait_for(lambda: site.request("/health/")[0] == 200)
        office = Office(site, "radar")
        office.api("failures/", {"test": "RGT-1", "item": "Receiver", "serial": "008", "unit_hours": 240})
        wait_for(lambda: office.failures_counted() == 1)
        assert site.request("/static/reltrack/charts.js")[0] == 200
        assert [each.wait() for each in map(start, checks)] == [0] * 4
    finally:
        for process in running:
            process.terminate()
        assert [process.wait(40) for process in running] == [0] * 4
