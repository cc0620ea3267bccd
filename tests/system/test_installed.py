import os

import pytest

from tests import samples
from tests.servers import Office, wait_for


@pytest.mark.skipif("RELTRACK_INSTALLED" not in os.environ, reason=".ci/installs runs this")
def test_an_installed_copy_runs_the_main_job(installation):
    site = installation
    site.command = [os.environ["RELTRACK_INSTALLED"]]
    for name in ("PYTHONPATH", "DJANGO_SETTINGS_MODULE"):
        site.environment.pop(name, None)
    office = Office(site.start("--no-demo"), "radar")
    site.json("import", "radar", "failures", site.write("f.csv", samples.FAILURES))
    wait_for(lambda: office.failures_counted() == 5)

    assert b"Sign in" in site.request("/sign-in/")[1]
    for asset in ("reltrack/charts.js", "vendor/tabler/tabler.min.css", "plotly/plotly.min.js"):
        assert site.request(f"/static/{asset}")[0] == 200
    parts = {"environment": "GB", "parts": [{"part_type": "fuse", "quantity": 1}]}
    rate = site.request("/api/v1/calc/parts-count/", office.token, parts)[1]["failure_rate"]
    assert rate == pytest.approx(0.010)  # MIL-HDBK-217F 22.1
    package = office.api("packages/", {"format": "pdf"})["id"]
    wait_for(lambda: office.api(f"packages/{package}/")["progress"] == 100)
    assert office.api(f"packages/{package}/file/").startswith(b"%PDF")
