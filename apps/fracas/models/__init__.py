from apps.fracas.models.modes import CorrectiveAction, FailureMode, Incorporation
from apps.fracas.models.notes import Attachment, Comment, Draft
from apps.fracas.models.reports import FailureReport, State
from apps.fracas.models.scoring import RuleSet, Score

__all__ = [
    "Attachment",
    "Comment",
    "CorrectiveAction",
    "Draft",
    "FailureMode",
    "FailureReport",
    "Incorporation",
    "RuleSet",
    "Score",
    "State",
]
