"""Reliability growth and repairable-system estimators. The formulas are in docs/methods/growth.md."""

from relmath.growth.amsaa import AmsaaFit, fit_amsaa, fit_amsaa_grouped, fit_amsaa_systems
from relmath.growth.bounds import amsaa_bounds, grouped_bounds, systems_bounds
from relmath.growth.crow import crow_multipliers
from relmath.growth.duane import DuaneFit, fit_duane, fit_duane_points
from relmath.growth.goodness import FitTest, cramer_von_mises, grouped_chi_square
from relmath.growth.inputs import System
from relmath.growth.mcf import MeanCumulativeFunction, mean_cumulative_function
from relmath.growth.trend import TrendTest, chi_square_trend, grouped_trend, laplace_trend
from relmath.mtbf import Interval, mtbf_interval, mtbf_lower_bound

__all__ = [
    "AmsaaFit",
    "DuaneFit",
    "FitTest",
    "Interval",
    "MeanCumulativeFunction",
    "System",
    "TrendTest",
    "amsaa_bounds",
    "chi_square_trend",
    "cramer_von_mises",
    "crow_multipliers",
    "fit_amsaa",
    "fit_amsaa_grouped",
    "fit_amsaa_systems",
    "fit_duane",
    "fit_duane_points",
    "grouped_bounds",
    "grouped_chi_square",
    "grouped_trend",
    "laplace_trend",
    "mean_cumulative_function",
    "mtbf_interval",
    "mtbf_lower_bound",
    "systems_bounds",
]
