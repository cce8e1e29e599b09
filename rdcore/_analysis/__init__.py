"""Study → Results, and planning inputs → Plan. This is where methods are picked and verdicts reached."""

from rdcore._analysis.differences import risk_difference
from rdcore._analysis.plan import plan_study
from rdcore._analysis.release import analyze, check_linkable, check_publishable

__all__ = [
    "analyze",
    "check_linkable",
    "check_publishable",
    "plan_study",
    "risk_difference",
]
