import io
import re
import zipfile
from pathlib import Path

import pytest
from django.conf import settings
from django.core.management import call_command
from django.utils.text import slugify

from apps.analyses.calculators import CALCULATORS
from apps.core import exports, plotting, wording
from apps.core.charts import Axis, Chart, Series
from apps.core.help import manual
from apps.programs.models import Unit

ROOT = Path(settings.ASSETS)


@pytest.mark.parametrize(
    ("value", "text"), [(1234.56, "1,235"), (52.67, "52.7"), (0.041234, "0.0412"), (3e-9, "3.00e-09")]
)
def test_an_estimate_shows_few_digits(value, text):
    assert wording.estimate(value) == text


def test_text_stays_text_in_charts_and_exports():
    chart = Chart("", Axis("x"), Axis("y"), [Series("<a href='x'>", [1], [1], labels=["<b>"])])
    trace = plotting.figure(chart)["data"][0]
    assert "<" not in trace["name"] + trace["hovertext"][0]
    assert b"".join(exports.as_csv(iter([["=1+1", -2]]))).decode("utf-8-sig").strip() == "'=1+1,-2"
    sheet = zipfile.ZipFile(io.BytesIO(exports.as_xlsx([["=1+1", "{=1+1}"]]))).read("xl/worksheets/sheet1.xml")
    assert b"<f" not in sheet


def test_log_ticks_are_round_numbers():
    assert {10, 20, 50, 100, 200, 500} <= set(plotting.log_ticks(12, 480))


def test_every_term_and_help_link_has_its_place_in_the_manual():
    wanted = set()
    for path in (ROOT / "templates").rglob("*.html"):
        terms = re.findall(r'{% term "([^"]+)"(?: "([^"]+)")?', path.read_text())
        wanted |= {("glossary", slugify(entry or label)) for label, entry in terms}
    for path in (ROOT / "apps").rglob("*.py"):
        wanted |= set(re.findall(r'help_page ?= ?"([^"#]+)#?([^"]*)"', path.read_text()))
        terms = re.findall(r'\bterm\(f?"([^"]+)"(?:, "([^"]+)")?', path.read_text())
        wanted |= {("glossary", slugify(entry or label)) for label, entry in terms}
    present = {(name, "") for name in manual()}
    for name, path in manual().items():
        if path.suffix == ".md":
            present |= {(name, slugify(title)) for title in re.findall(r"^#+ (.+)", path.read_text(), re.M)}
    assert wanted - present == set()


@pytest.mark.parametrize("name", CALCULATORS)
def test_each_calculators_example_gives_an_answer(cast, name):
    assert cast.manager.get(f"/calc/{name}/?example=1").context["parts"]


@pytest.mark.django_db
def test_the_schema_is_valid_and_the_migrations_are_complete(tmp_path):
    call_command("makemigrations", check=True, dry_run=True)
    call_command("spectacular", validate=True, fail_on_warn=True, file=str(tmp_path / "schema.yaml"))
    assert "/api/v1/programs/{key}/failures/{id}/" in (tmp_path / "schema.yaml").read_text()


def test_a_long_list_counts_only_as_far_as_it_is_asked_to(cast, monkeypatch):
    monkeypatch.setattr("apps.core.views.COUNTED", 100)
    Unit.objects.bulk_create(Unit(program=cast.program, item=cast.receiver, serial=f"S{n:03}") for n in range(230))

    def footer(query):
        return " ".join(
            re.search(r"(?s)\d+ to \d+ of.*?(?=\(|</span>)", cast.staff.page(f"serials/?{query}").text)[0].split()
        )

    assert footer("") == "1 to 50 of more than 100"
    assert footer("page=3") == "101 to 150 of more than 200"
    assert footer("page=99") == "201 to 230 of 230"
    assert footer("count=all") == "1 to 50 of 230"


def test_too_long_a_workbook_is_refused_and_csv_has_every_row(cast, monkeypatch):
    monkeypatch.setattr("apps.core.exports.WORKBOOK_ROWS", 2)
    monkeypatch.setattr("apps.core.exports.BATCH", 2)
    for serial in "ABC":
        cast.article(serial)
    assert "holds up to 2 rows" in cast.staff.page("serials/?export=xlsx").text
    lines = cast.staff.page("serials/?export=csv").getvalue().decode("utf-8-sig").splitlines()
    assert [line.split(",")[0] for line in lines] == ["Serial", "A", "B", "C"]
