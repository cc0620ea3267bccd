"""Power laws evaluated in logarithms, because T^β alone overflows when β is large."""

import math
import sys

import numpy as np
from numpy.typing import ArrayLike

from relmath.errors import InsufficientData
from relmath.growth.inputs import Floats, as_floats, positive

LARGEST_LOG = -math.log(sys.float_info.min)


def exp_or_none(log_value: float) -> float | None:
    return math.exp(log_value) if abs(log_value) < LARGEST_LOG else None


def mtbf_line(hours: ArrayLike, slope: float, through_hours: float, log_mtbf: float) -> Floats:
    """The straight line on log-log axes that has the value exp(log_mtbf) at `through_hours`."""
    hours = positive(as_floats(hours, "Each time on the curve"), "Each time on the curve")
    logs = log_mtbf + slope * np.log(hours / through_hours)
    if np.any(np.abs(logs) >= LARGEST_LOG):
        raise InsufficientData("The fitted curve is too steep to give an MTBF so far from the failures.")
    return np.exp(logs)
