import json

import pytest

from tests import samples
from tests.servers import installed


@pytest.fixture(scope="module")
def folder(tmp_path_factory, migrated):
    """No server runs here."""
    with installed(tmp_path_factory.mktemp("commands"), migrated) as installation:
        for kind, text in (("hours", samples.HOURS), ("failures", samples.FAILURES)):
            installation.json("import", "radar", kind, installation.write(f"{kind}.csv", text), "--create")
        yield installation


def test_results_are_computed_with_no_server(folder):
    result = folder.json("results", "radar")["growth"]["RGT-1"]
    assert result["amsaa"]["current_mtbf"] == pytest.approx(samples.CURRENT_MTBF)
    assert result["items"]["Receiver"]["failures"] == 5


def test_a_dry_run_does_not_even_make_the_program(folder):
    assert folder.json("import", "trial", "hours", "hours.csv", "--create", "--dry-run")["new"] == 4
    assert "There is no program “trial”" in folder.run("results", "trial").stderr


def test_calc_answers_a_list_from_standard_input(folder):
    cases = [{"times": samples.TIMES, "end": samples.END}, {"times": [], "end": 100}]
    first, second = folder.json("calc", "growth", "-", text=json.dumps(cases))
    assert first["amsaa"]["beta"] == pytest.approx(samples.BETA)
    assert second["amsaa"] is None


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["import", "radar", "hours", "absent.csv"], "absent.csv cannot be read"),
        (["import", "radar", "failures", "hours.csv", "--map", "date=When"], "no column “When”"),
        (["calc", "growth", "hours.csv"], "not valid JSON"),
        (["user", "add", "kim", "--program", "radar", "--role", "contractor"], "needs an organization"),
    ],
)
def test_a_refusal_names_its_cause_without_a_traceback(folder, arguments, cause):
    done = folder.run(*arguments)
    assert (done.returncode, done.stdout) == (1, "")
    assert cause in done.stderr
    assert "Traceback" not in done.stderr
