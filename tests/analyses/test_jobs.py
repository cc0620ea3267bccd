from dataclasses import replace

import pytest
from django.db.models import F

from apps.analyses import jobs, recovery, refresh
from apps.analyses.kinds import ANALYSES
from apps.analyses.models import Analysis, Job, Result
from apps.analyses.staleness import programs_with_outdated_methods
from tests.cast import run_jobs


@pytest.fixture
def radar(cast):
    article = cast.article("R1", cast.radar, log={"2026-01-31": 100})
    run_jobs()
    return article


def stale():
    return {analysis.item for analysis in Analysis.objects.filter(kind="growth", settled_revision__lt=F("revision"))}


def test_a_failure_makes_stale_only_the_results_that_it_feeds(cast, radar):
    cast.failure(radar, 10, item=cast.receiver)
    assert stale() == {None, cast.radar, cast.receiver}


def test_a_result_keeps_its_inputs_and_never_changes(cast, radar):
    cast.failure(radar, 10)
    result = Result.objects.get(pk=cast.growth()["result"])
    cast.failure(radar, 50)
    assert cast.growth()["result"] != result.pk
    assert ANALYSES["growth"].compute(result.inputs).figures == result.figures
    with pytest.raises(TypeError):
        result.save()


def test_a_page_is_sent_again_only_when_something_changed(cast, radar):
    def poll(stamp):
        return cast.staff.page("", headers={"X-Stamp": stamp, "HX-Request": "true"})

    stamp = cast.staff.page("").context["freshness"].stamp
    assert poll(stamp).status_code == 204
    cast.failure(radar, 10)
    assert "no worker is running" in poll(stamp).text


def test_a_failed_job_shows_why_and_can_be_retried(cast, radar, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setitem(ANALYSES, "growth", replace(ANALYSES["growth"], compute=lambda inputs: 1 / 0))
        cast.failure(radar, 10)
        run_jobs()
    for path in ("", "jobs/"):
        assert "division by zero" in cast.staff.page(path).text

    cast.staff.page(f"jobs/{Job.objects.get(state='failed').pk}/retry/", {})
    run_jobs()
    assert "1 failure in 100 h" in cast.staff.page("").text
    assert "division by zero" not in cast.staff.page("").text


def test_a_repeated_message_runs_the_job_once(cast, radar):
    cast.failure(radar, 10)
    job = Job.objects.get(state="queued")
    jobs.run(job.pk, "one")
    jobs.run(job.pk, "two")
    job.refresh_from_db()
    assert (job.attempts, job.worker) == (1, "one")


def test_a_slow_worker_does_not_publish_over_a_newer_result(cast, radar, monkeypatch):
    growth = ANALYSES["growth"]

    def overtaken(inputs):
        monkeypatch.setitem(ANALYSES, "growth", growth)
        cast.failure(radar, 50)
        refresh.refresh_stale(cast.program.pk)
        return growth.compute(inputs)

    cast.failure(radar, 10)
    monkeypatch.setitem(ANALYSES, "growth", replace(growth, compute=overtaken))
    assert cast.growth()["failures"] == 2


def test_a_lost_job_is_tried_once_more_and_then_given_up(cast, radar):
    cast.failure(radar, 10)
    job = Job.objects.filter(pk=Job.objects.get(state="queued").pk)
    for attempts, outcome in ((1, "queued"), (2, "failed")):
        job.update(state="running", worker="gone", attempts=attempts)
        recovery.recover()
        assert job.get().state == outcome
    assert "The worker stopped twice" in cast.staff.page("").text


def test_a_new_method_version_is_noticed(cast, radar, monkeypatch):
    assert programs_with_outdated_methods() == set()
    monkeypatch.setitem(ANALYSES, "growth", replace(ANALYSES["growth"], version=99))
    assert programs_with_outdated_methods() == {cast.program.pk}


def test_health_needs_a_worker(client, db):
    assert client.get("/health/").status_code == 503
    recovery.worker_seen("one")
    assert client.get("/health/").status_code == 200
