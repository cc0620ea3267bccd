import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from apps.accounts.models import Membership
from apps.core.text_index import ensure_text_indexes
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
