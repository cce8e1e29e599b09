"""Study → Results → Release, and planning inputs → Plan. Methods are picked and verdicts reached here."""

from rdcore._analysis.analyze import analyze, check_offer
from rdcore._analysis.differences import Estimate, risk_difference
from rdcore._analysis.plan import Plan, plan_study, starting_point
from rdcore._analysis.release import Release, release
from rdcore._analysis.results import Results

__all__ = [
    "Estimate",
    "Plan",
    "Release",
    "Results",
    "analyze",
    "check_offer",
    "plan_study",
    "release",
    "risk_difference",
    "starting_point",
]
