from apps.fracas.models.modes import FailureMode
from apps.fracas.models.reports import FailureReport

__all__ = ["FailureMode", "FailureReport"]
