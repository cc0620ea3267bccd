"""Whether a screen pays (RADC-TR-87-225)."""

import numpy as np

from relmath.errors import InvalidInput

PASSING_ROI = 1 / 3
REPAIR_SHARE = 0.023  # of the unit's cost, for one repair
IMPROVEMENT_BY_AGE = {0: 2.0, 1: 1.91, 3: 1.73, 5: 1.55, 10: 1.33, 15: 1.23}


def mtbr(fleet_hours: float, fitted: int, removals: int) -> float:
    return fleet_hours * fitted / removals


def improvement(age_years: float) -> float:
    """What a screen multiplies the MTBR by. The report's figures end at 15 years, and the last is held."""
    return float(np.interp(age_years, list(IMPROVEMENT_BY_AGE), list(IMPROVEMENT_BY_AGE.values())))


def facility_cost(
    test_hours: float,
    units_per_month: float,
    setup_cost: float,
    hours_per_month: float,
    total_units: int,
    programs: int = 1,
) -> float:
    """For one unit."""
    return test_hours * units_per_month * setup_cost / (hours_per_month * total_units * programs)


def annual_roi(savings: float, cost: float, service_life: float, age: float) -> float:
    if age >= service_life or cost <= 0:
        raise InvalidInput("An ROI needs a cost above zero, and an age below the service life.")
    return (savings - cost) / (cost * (service_life - age))
