"""The hash that seals a frozen review, and the check that recomputes it from its inputs."""

import json
import math
from collections.abc import Iterator
from typing import Any

from django.utils import timezone

from apps.analyses.kinds import ANALYSES
from apps.analyses.models import Job
from apps.analyses.refresh import digest_of
from apps.reviews.models import Baseline


def seal(baseline: Baseline) -> str:
    """Covers the content and each result's inputs, figures and series. It holds on either database."""
    results = baseline.results.order_by("pk").values_list("pk", "inputs", "figures", "series").iterator(20)
    parts = {str(pk): digest_of(_plain({"parts": rest})) for pk, *rest in results}
    return digest_of(_plain({"content": baseline.content, "results": parts}))


def _plain(value: Any) -> Any:
    """PostgreSQL gives a very large float back as an integer, and drops the sign of zero."""
    return json.loads(json.dumps(value), parse_int=float, parse_float=lambda text: float(text) + 0.0)


def faults(baseline: Baseline) -> Iterator[str]:
    if seal(baseline) != baseline.digest:
        yield "The stored content no longer matches its hash."
    for result in baseline.results.select_related("analysis__test", "analysis__item").iterator(20):
        analysis = result.analysis
        kind = ANALYSES[analysis.kind]
        name = " in ".join(str(each) for each in (analysis.item, analysis.test) if each) or "the program"
        found = kind.compute(result.inputs)
        if not _agree(_plain(found.figures | found.series), _plain(result.whole)):
            revised = " The method has been revised since." if kind.version != result.method_version else ""
            yield f"The {kind.name} result for {name} comes out differently from its inputs.{revised}"


def _agree(one: Any, other: Any) -> bool:
    if isinstance(one, dict) and isinstance(other, dict):
        return one.keys() == other.keys() and all(_agree(one[key], other[key]) for key in one)
    if isinstance(one, list) and isinstance(other, list):
        return len(one) == len(other) and all(map(_agree, one, other))
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=1e-6, abs_tol=1e-12)  # another machine may round differently
    return one == other


def run_check(job: Job) -> None:
    baseline = Baseline.objects.get(review=job.payload["review"])
    Baseline.objects.filter(pk=baseline.pk).update(faults=list(faults(baseline)), checked_at=timezone.now())
