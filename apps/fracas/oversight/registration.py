from apps.analyses.kinds import register_analysis
from apps.fracas.oversight.alerts import ALERTS
from apps.fracas.oversight.observed import OBSERVED


def register() -> None:
    register_analysis(OBSERVED)
    register_analysis(ALERTS)
