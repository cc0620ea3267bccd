from importlib import import_module

import pytest
from django.apps import apps
from django.db import connection
from django.test.utils import CaptureQueriesContext

from apps.accounts.models import Membership
from apps.analyses.models import Analysis
from apps.core.text_index import ensure_text_indexes, index_of
from apps.ess.models import Removal
from apps.fracas.models import FailureMode, FailureReport
from apps.programs.models import Unit
from benchmarks.large_program import compute, generate
from benchmarks.scale import pages


def test_a_larger_program_takes_no_more_queries(cast):
    counts = []
    for key, size in (("small", 1), ("large", 4)):
        compute(access := generate(key, 2 * size, 10 * size, 30 * size))
        Membership.objects.create(program=access.program, user=cast.staff.user, role="staff")
        counts.append({})
        for name, url in pages(access).items():
            with CaptureQueriesContext(connection) as queries:
                assert cast.staff.get(url).status_code == 200
            counts[-1][name] = len(queries)
    assert counts[0] == counts[1]


def found(cast, text):
    return [each["about"] for each in cast.staff.api(f"search/?find={text}").json()["results"]]


def test_search_finds_part_of_a_word_and_follows_edits(cast):
    report = cast.failure(date="2026-01-05", description='Coolant "weep" at the seal')
    assert len(found(cast, 'OLANT "weep" at')) == 1
    cast.staff.api(f"failures/{report.pk}/", {"description": "Arcing"}, "PATCH")
    assert (found(cast, "coolant"), found(cast, "rcin")) == ([], ["Receiver, 2026-01-05, Arcing"])


def test_the_index_is_rebuilt_after_a_migration_has_dropped_its_triggers(cast):
    if connection.vendor != "sqlite":
        pytest.skip("Only SQLite rebuilds tables.")
    connection.cursor().execute("DROP TRIGGER fracas_failurereport_text_added")
    cast.failure(date="2026-01-05", description="Arcing")
    assert found(cast, "arcing") == []
    ensure_text_indexes()
    assert len(found(cast, "arcing")) == 1


def test_an_index_of_other_fields_is_rebuilt(cast, monkeypatch):
    cast.failure(date="2026-01-05", description="Arcing", lot="K-2291")
    if connection.vendor == "postgresql":
        connection.check_constraints()  # no index can be built while checks are pending
    with monkeypatch.context() as patch:
        patch.setattr(FailureReport, "searched", ("description",))
        ensure_text_indexes()
        assert "lot" not in definition_of_text_index()
    ensure_text_indexes()
    assert "lot" in definition_of_text_index()
    assert len(found(cast, "k-229")) == 1


def definition_of_text_index():
    query = {
        "sqlite": "SELECT sql FROM sqlite_master WHERE name = %s",
        "postgresql": "SELECT indexdef FROM pg_indexes WHERE indexname = %s",
    }
    with connection.cursor() as cursor:
        cursor.execute(query[connection.vendor], [index_of(FailureReport)])
        return cursor.fetchone()[0]


@pytest.fixture
def simulated(cast):
    access = generate("simulated", 2, 12, 130)
    Membership.objects.create(program=access.program, user=cast.staff.user, role="staff")
    return access


@pytest.mark.parametrize("most_ids", [0, 1000], ids=["as a common word", "as a rare word"])
def test_a_list_finds_the_same_reports_with_or_without_the_index(cast, simulated, monkeypatch, most_ids):
    monkeypatch.setattr("apps.core.text_index.MOST_IDS", most_ids)
    reports = simulated.live(FailureReport)
    reports.filter(number=1).update(description="Chafed loom", analysis="Routing", lot="B77")
    reports.filter(number=2).update(unit=simulated.live(Unit).get(serial="S11"))
    renamed = reports.get(number=3).mode
    simulated.live(FailureMode).filter(pk=renamed.pk).update(name="Whiskers")

    def numbers(words):
        page = cast.staff.get(simulated.url("failure-list", q=words))
        return {row.record.number for row in page.context["table"].paginated_rows}

    assert numbers("routing b77 LOOM") == {1}
    assert numbers("loom whatever") == set()
    assert numbers("s11") == {2}
    assert numbers("hisker") == set(reports.filter(mode=renamed).values_list("number", flat=True))
    assert numbers("F-0004") == {4}


def test_pages_sorted_by_a_column_with_ties_show_each_record_once(cast, simulated):
    shown = [
        (row.record.state, row.record.pk)
        for page in (1, 2, 3)
        for row in cast.staff.get(simulated.url("failure-list", sort="state", page=page))
        .context["table"]
        .paginated_rows
    ]
    assert shown == sorted(simulated.live(FailureReport).values_list("state", "pk"))


@pytest.mark.parametrize(
    ("conditions", "order", "fields"),
    [
        ({}, "removal_class", ["program", "id", "voided_at"]),
        ({}, "-date", ["program", "date", "id", "voided_at"]),
        ({"job": "J1"}, "-pk", ["program", "job", "voided_at"]),
        ({"item": 1}, "sru", ["item", "program", "date"]),
    ],
)
def test_sqlite_reads_removals_by_the_index_meant_for_it(simulated, conditions, order, fields):
    if connection.vendor != "sqlite":
        pytest.skip("PostgreSQL chooses by its statistics.")
    (index,) = (each for each in Removal._meta.indexes if each.fields == fields)
    assert index.name in simulated.live(Removal).filter(**conditions).order_by(order).values("pk").explain()


def test_an_upgrade_fills_in_the_headlines_of_stored_results(cast, simulated):
    compute(simulated)
    before = cast.staff.get(url := "/api/v1/programs/simulated/dashboard/").json()
    assert before["lrus"][0]["growth"]["mtbf"] > 0
    assert before["modes"]
    Analysis.objects.update(headline={})
    import_module("apps.analyses.migrations.0002_analysis_headline").fill_headlines(apps, connection.schema_editor())
    simulated.program.lock()
    assert cast.staff.get(url).json() == before
