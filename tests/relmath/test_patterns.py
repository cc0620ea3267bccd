import pytest
from scipy import stats

from relmath.errors import InvalidInput
from relmath.patterns import is_pattern_failure, is_pattern_suspect, rate_lower_limit


def test_the_lower_limit_is_the_rate_at_which_so_many_failures_have_one_chance_in_twenty():
    limit = rate_lower_limit(3, 50_000)
    assert limit * 1e6 == pytest.approx(16.35383)  # χ²(0.05; 6) = 1.635383
    assert stats.poisson.sf(2, limit * 50_000) == pytest.approx(0.05)


@pytest.mark.parametrize(("failures", "mtbf", "expected"), [(3, 1e5, True), (3, 5e4, False), (2, 1e9, False)])
def test_a_pattern_needs_three_failures_and_a_limit_above_the_prediction(failures, mtbf, expected):
    assert is_pattern_failure(failures, 50_000, mtbf) is expected


@pytest.mark.parametrize(
    ("failed", "applications", "expected"),
    [(10, 200, True), (9, 200, False), (2, 9, True), (2, 10, False), (1, 2, False), (0, 0, False)],
)
def test_a_suspect_is_judged_by_its_share_of_applications(failed, applications, expected):
    assert is_pattern_suspect(failed, applications) is expected


def test_impossible_inputs_are_refused():
    with pytest.raises(InvalidInput):
        rate_lower_limit(3, 0)
    with pytest.raises(InvalidInput):
        is_pattern_suspect(3, 2)
