"""Published cases, each recomputed independently of this code. The data file names each source."""

import json
from pathlib import Path

import numpy as np
import pytest
from pytest import approx  # noqa: PT013
from scipy import integrate

from benchmarks import growth_status
from relmath.growth import DuaneFit, fit_amsaa_grouped, fit_duane_points, forecast, grouped_chi_square, tracking
from relmath.growth.one_shot import fit_one_shot
from relmath.growth.planning import UNKNOWNS, Phase, PlannedCurve, doubling_multiple, share_hours, solve_plan
from relmath.growth.projection import project, share_of_modes_seen

CASES = json.loads(Path(__file__).with_name("growth_management.json").read_text())


def case(name):
    return CASES[name]["inputs"], CASES[name]["expected"]


def hours(goal, start, start_hours, alpha):
    return PlannedCurve(start, start_hours, alpha).hours_to_reach(goal)


def test_every_cell_of_the_test_time_tables():
    _, cells = case("test-time-tables")
    assert len(cells) == 284
    for predicted, alpha, share, printed in cells:
        assert hours(predicted, share * predicted, predicted / 2, alpha) == approx(printed, abs=1.01)


def test_test_time_examples():
    assert hours(70, 1 / 0.32, 1, 0.35) == approx(case("duane-two-point")[1]["hours"], rel=1e-5)
    given, expected = case("plan-design-margin")
    assert [hours(1 / margin, 0.1, 1, 0.4) for margin in given["K0"]] == approx(expected["t_over_theta_p"], rel=1e-5)
    assert [hours(80, 10, 100, alpha) for alpha in (0.5, 0.3)] == approx(
        case("plan-80h-requirement")[1]["hours"], rel=1e-4
    )
    for name in ("plan-case-a", "plan-case-b"):
        given, expected = case(name)
        predicted = given["theta_0"] * given["K0"]
        assert hours(given["theta_0"], predicted / given["K1"], predicted, given["m"]) == approx(
            expected["hours"], rel=1e-5
        )


def test_working_back_from_the_target():
    given, expected = case("plan-backward-250h")
    for index, alpha in enumerate(given["alpha"]):
        start = solve_plan({"goal_mtbf": 250, "test_hours": 6000, "start_hours": 100, "alpha": alpha})["start_mtbf"]
        curve = PlannedCurve(start, 100, alpha)
        found = start, curve.cumulative_mtbf(6000), curve.expected_failures(6000)
        assert found == approx(
            [expected[key][index] for key in ("initial_mtbf", "cumulative_mtbf", "failures")], rel=1e-5
        )


@pytest.mark.parametrize("unknown", UNKNOWNS)
def test_any_one_term_can_be_solved_for(unknown):
    plan = {"goal_mtbf": 80, "start_mtbf": 10, "start_hours": 100, "alpha": 0.5, "test_hours": 1600}  # AGARD's
    assert solve_plan(plan | {unknown: None}) == approx(plan)


def test_the_idealized_curve():
    curve = PlannedCurve(48, 500, 0.3)
    for key, value in case("splan-189c-table3")[1].items():
        figure, at = key.split("_")
        assert (curve.instantaneous_mtbf if figure == "mtbf" else curve.expected_failures)(int(at)) == approx(
            value, rel=1e-6
        )
    assert curve.instantaneous_mtbf(5000) / curve.instantaneous_mtbf(1000) == approx(
        case("plan-more-articles")[1]["factor"], rel=1e-5
    )


def test_phases_jump_and_their_failures_are_the_integral_of_the_rate():
    curve = PlannedCurve(10, 100, 0.5, [Phase(400, jump=1.5), Phase(1600, alpha=0.25)])
    assert [curve.instantaneous_mtbf(at) for at in (400, 400.000001, 1600)] == approx([40, 60, 60 * 2**0.5])
    area, _ = integrate.quad(lambda at: 1 / curve.instantaneous_mtbf(at), 100, 3000, points=[400, 1600])
    assert curve.expected_failures(3000) == approx(10 + area)
    assert curve.hours_to_reach(50) == 400


def test_doubling_sharing_and_modes_seen():
    given, expected = case("doubling-time")
    assert list(map(doubling_multiple, given["alpha"])) == approx(expected, rel=1e-6)
    given, expected = case("subsystem-allocation")
    shares = share_hours(given["hours"], given["required"])
    assert {name: share.even_multiple for name, share in shares.items()} == approx(expected, abs=0.005)
    assert {name: share.hours for name, share in shares.items() if share.hours} == approx(
        dict.fromkeys("ABE", 5000 / 3)
    )
    assert share_of_modes_seen(1000, 400) == approx(case("systematic-modes")[1], rel=1e-6)
    percents = [*case("systematic-modes-400-1000h")[1]["percent"], case("systematic-modes-2000h")[1]["percent"]]
    assert [100 * share_of_modes_seen(at, 400) for at in (400, 1000, 2000)] == approx(percents, rel=1e-5)


@pytest.mark.parametrize(
    ("name", "unbiased"), [("iec61164-ex4", True), ("crow-extended-unbiased", True), ("crow-extended-189c", False)]
)
def test_crows_projection(name, unbiased):
    given, expected = case(name)
    delayed = {f"BD{number}": effectiveness for number, effectiveness in enumerate(given["fef"], 1)}
    corrected = {mode for _, mode in given["failures"] if mode.startswith("BC")}
    found = project(given["failures"], given["T"], delayed, corrected, unbiased=unbiased)
    figures = (
        found.demonstrated_mtbf,
        found.projected_mtbf,
        found.growth_potential_mtbf,
        found.delayed_beta,
        found.discovery_rate,
    )
    assert figures == approx(
        [expected[key] for key in ("demonstrated", "projected", "growth_potential", "beta_bd", "h")], rel=1e-5
    )


def test_one_shot_trials():
    given, expected = case("discrete-68")
    fit = fit_one_shot(given["trials"], given["failures"])
    assert [fit.scale, fit.beta, *fit.reliabilities] == approx(list(expected.values()), rel=1e-5)


class TestThirtyPeriods:
    counts = CASES["growth-30-periods-mtbf"]["inputs"]["failures_per_period"]
    ends = 100.0 * np.arange(1, 31)
    times, mtbf = np.repeat(ends, counts), ends / np.cumsum(counts)

    def test_cumulative_single_and_moving_windows(self):
        _, expected = case("growth-30-periods-mtbf")
        assert self.ends / tracking.window_failures(self.times, self.ends, 3000) == approx(
            expected["cumulative_mtbf"], rel=1e-5
        )
        assert 100 / tracking.window_failures(self.times, self.ends, 100) == approx(expected["period_mtbf"], rel=1e-5)
        moving = case("growth-30-periods-moving")[1]["moving_mtbf"][4:]
        assert 500 / tracking.window_failures(self.times, self.ends[4:], 500) == approx(moving, rel=1e-5)

    def test_two_point_slopes(self):
        slopes = [fit_duane_points(self.ends[[0, last]], self.mtbf[[0, last]]).alpha for last in range(1, 30)]
        assert slopes == approx(case("growth-30-periods-slope")[1]["m"][1:], rel=1e-5)

    def test_fits_and_plan(self):
        _, expected = case("growth-30-periods-fit")
        duane, crow, plan = (
            fit_duane_points(self.ends, self.mtbf),
            fit_amsaa_grouped(self.ends, self.counts),
            PlannedCurve(10, 100, 0.4),
        )
        found = duane.alpha, 1 / duane.k, duane.instantaneous_mtbf(3000), hours(80, 1 / duane.k, 1, duane.alpha)
        assert found == approx(list(expected["duane_ols"].values()), rel=1e-4)
        found = crow.beta, crow.scale, 1 - crow.beta, crow.current_mtbf, forecast.hours_to_goal(crow, 80)
        assert found == approx(list(expected["crow_grouped"].values())[:5], rel=1e-5)
        six = expected["crow_grouped"]["fit_six_500h_bins"]
        assert grouped_chi_square(self.ends[4::5], six["observed"]).p_value == approx(six["p"], abs=0.01)  # it refits
        found = (
            plan.expected_failures(3000),
            plan.instantaneous_mtbf(3000),
            plan.window_mtbf(3000, 500),
            plan.hours_to_reach(80),
        )
        assert found == approx(list(expected["plan_theta1_10_m_0_4"].values()), rel=1e-5)

    def test_the_hook_and_weights_agree_with_numpy(self):
        fit = fit_duane_points(self.ends, self.mtbf, from_hours=300, weighted=True)
        slope, _ = np.polyfit(np.log(self.ends[2:]), np.log(self.mtbf[2:]), 1, w=np.sqrt(np.cumsum(self.counts)[2:]))
        assert fit.alpha == approx(slope)

    def test_it_is_on_plan_by_mil_std_1635_and_off_a_harder_one(self):
        def judge(plan):
            line = fit_duane_points(self.ends, self.mtbf)
            return tracking.mil_std_1635(plan, line, self.ends, self.mtbf, now=3000, goal_mtbf=80, test_hours=5048)

        # The first point, 9.1 h, and the line there, 9.3 h, are under 10 h; but it reaches 80 h at 3,687 h.
        assert judge(PlannedCurve(10, 100, 0.4)) == tracking.Criteria(False, False, True)
        assert judge(PlannedCurve(8, 100, 0.4)) == tracking.Criteria(True, True, True)
        assert not judge(PlannedCurve(10, 100, 0.5)).satisfactory


def test_the_ideal_line_and_false_growth():
    _, expected = case("growth-ideal-line")
    times = np.array(expected["failure_hours"])
    assert [PlannedCurve(50, 100, 0.6).expected_failures(at) for at in times] == approx(
        expected["failure_number"], rel=1e-5
    )
    fit = fit_duane_points(times, times / expected["failure_number"])
    assert (fit.alpha, fit.instantaneous_mtbf(times[-1])) == approx(
        (0.6, expected["instantaneous_mtbf_at_failure_12"]), rel=1e-4
    )

    ends, counts = 100.0 * np.arange(1, 31), [10] + [2] * 29
    false = fit_duane_points(ends, ends / np.cumsum(counts))
    assert false.alpha == approx(expected["false_growth_example"]["ols_alpha"], rel=1e-5)
    assert tracking.has_stalled(np.repeat(ends - 50, counts), 3000, false.alpha)
    assert not tracking.has_stalled(np.repeat(ends - 50, TestThirtyPeriods.counts), 3000, 0.44)


def test_the_approximate_duane_bound():
    line = DuaneFit(0.5, 6000**0.5 / 125, 48, 1)
    assert [line.lower_bound(6000, level) for level in (0.8, 0.9)] == approx(
        case("growth-lower-bound")[1]["lower_bound"], rel=1e-5
    )


def test_a_program_on_plan_is_rarely_red_and_one_with_no_growth_is_soon_not_green():
    assert (growth_status.flags(1000, growing=True, share_fixed=0) == "red").any(1).mean() <= 0.05
    halfway = growth_status.LOOKS.index(0.5)
    assert (growth_status.flags(200, growing=False, share_fixed=0.4)[:, halfway] == "green").mean() < 0.01


def test_forecasts_come_true_as_often_as_they_say():
    for level, (number, _, came_true) in growth_status.calibration(4000).items():
        assert number > 100
        assert came_true == approx(level, abs=0.10)
