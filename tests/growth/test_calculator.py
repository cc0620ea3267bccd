import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from apps.analyses.calculators import CALCULATORS
from apps.core.problems import Refused

# Crow (1981), as quoted by ReliaWiki.
CROW = [0.2, 4.2, 4.5, 5.0, 5.4, 6.1, 7.9, 14.8, 19.2, 48.6, 85.8, 108.9, 127.2, 129.8, 150.1, 159.7, 227.4]
CROW += [244.7, 262.7, 315.3, 329.6, 404.3, 486.2]


def test_the_api_gives_crows_published_answer(cast):
    fit = cast.manager.api("/api/v1/calc/growth/", {"times": CROW, "end": 500, "confidence": 0.8}).json()["amsaa"]
    assert (fit["beta"], fit["lambda"]) == pytest.approx((0.413, 1.769), abs=5e-4)
    assert (fit["current_mtbf"], fit["lower"], fit["upper"]) == pytest.approx((52.7, 35.6, 82.9), abs=0.05)


def test_the_page_gives_the_same_answer(cast):
    page = cast.manager.post("/calc/growth/", {"times": "\n".join(map(str, CROW)), "end": 500, "confidence": 80})
    assert "about 52.7 h (80% bounds 35.6 to 82.9 h)" in page.text


def test_the_page_asks_about_a_comma_rather_than_guess(cast):
    page = cast.manager.post("/calc/growth/", {"times": "500 1,200", "confidence": 90})
    assert "could be one number or two" in page.text
    assert "500 1,200" in page.text


@pytest.mark.parametrize(
    ("request_", "cause"),
    [
        ({}, "Give one of"),
        ({"times": [5, -1]}, "times: Entry 2: This cannot be negative"),
        ({"times": [5, float("nan")]}, "Entry 2: A valid number"),
        ({"times": [5, 50], "end": 20}, "past the end at 20 h"),
        ({"times": [5], "confidence": 90}, "such as 0.9"),
        ({"times": [5], "ned": 9}, "No such field"),
        ({"ends": [10, 5], "counts": [1, 1]}, "running totals"),
        ({"systems": [{"times": [1]}]}, "Entry 1: end"),
        ([{"times": [1]}, 4], "Case 2"),
    ],
)
def test_bad_input_is_refused_with_its_cause(request_, cause):
    with pytest.raises(Refused, match=cause):
        CALCULATORS["growth"].answer(request_)


hours = st.one_of(st.sampled_from([0, 1, 100, 100.0001]), st.floats(1e-3, 1e6))
times = st.lists(hours, max_size=6)
requests = st.one_of(
    st.builds(lambda times, extra: {"times": times, "end": max(times, default=0) + extra}, times, hours),
    st.builds(lambda times: {"times": times}, times),
    st.lists(st.integers(0, 5), min_size=1, max_size=5).map(
        lambda n: {"counts": n, "ends": [10.0 * (i + 1) for i in range(len(n))]}
    ),
    st.lists(times, min_size=1, max_size=3).map(
        lambda all: {"systems": [{"times": t, "end": max([1, *t])} for t in all]}
    ),
)


@settings(derandomize=True, max_examples=150, deadline=None, database=None)
@given(requests)
def test_any_possible_data_gets_a_fit_or_a_reason(request_):
    answer = CALCULATORS["growth"].answer(request_)
    assert answer["amsaa"]["current_mtbf"] > 0 if answer["amsaa"] else answer["warnings"]
