import json
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

from tests import samples

MANAGE = Path(__file__).resolve().parents[2] / "manage.py"


def contents(path):
    with zipfile.ZipFile(path) as archive:
        return {
            name: [json.loads(line) for line in archive.open(name)]
            if name.startswith("tables/")
            else archive.read(name)
            for name in archive.namelist()
            # A restore marks the results to be checked.
            if name != "manifest.json" and not name.startswith(("tables/analyses.analysis", "tables/analyses.job"))
        }


def test_the_running_demo_is_backed_up_and_restored_whole(server, installation, tmp_path):
    first, second = tmp_path / "first.zip", tmp_path / "second.zip"
    server.json("import", "kept", "hours", server.write("kept.csv", samples.HOURS), "--create")
    assert server.json("backup", first)["missing_files"] == []
    assert "A worker is running" in server.run("restore", first, "--overwrite").stderr
    installation.json("restore", first)
    installation.json("backup", second)
    before, after = contents(first), contents(second)
    assert len(before["tables/fracas.historicalfailurereport.jsonl"]) > 100
    assert any(name.startswith("files/") for name in before)
    assert [name for name in before | after if before.get(name) != after.get(name)] == []


def test_a_backup_moves_from_sqlite_and_from_before_an_upgrade(empty_site, tmp_path):
    """With DATABASE_URL set, the restore is into PostgreSQL."""
    site, target = empty_site, empty_site.environment
    site.environment = target | {"DATABASE_URL": "", "RELTRACK_DATA": str(tmp_path / "old")}
    if not target.get("DATABASE_URL"):
        shutil.copytree(tmp_path / "data", tmp_path / "old")  # saves migrating it
    site.json("import", "radar", "hours", site.write("h.csv", samples.HOURS), "--create")
    older = [sys.executable, MANAGE, "migrate", "reviews", "zero"]
    subprocess.run(older, env=site.environment, check=True, capture_output=True)
    assert "It is backed up in" in site.run("results", "radar").stderr
    (backup,) = (tmp_path / "old/backups").iterdir()

    site.environment = target
    site.json("import", "other", "hours", "h.csv", "--create")
    assert "--overwrite" in site.run("restore", backup).stderr
    (tmp_path / "cut.zip").write_bytes(backup.read_bytes()[:-99])
    assert "damaged" in site.run("restore", "cut.zip", "--overwrite").stderr
    site.json("restore", backup, "--overwrite")
    assert len(list((tmp_path / "data/backups").iterdir())) == 1
    assert site.json("import", "radar", "failures", site.write("f.csv", samples.FAILURES))["new"] == 5
    assert "Programs: radar." in site.run("results", "other").stderr
