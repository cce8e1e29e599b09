"""The Study, and the rules that make one valid whichever way it arrived."""

from rdcore._study.assemble import Entry, assemble, study_of_published
from rdcore._study.assumptions import Assumptions, Clustering, Design, Goal, Method, TookPart
from rdcore._study.counts import EMPTY, ByArm, Cells, Count, CountRows, Period, add_rows, add_up
from rdcore._study.evidence import Counted, Evidence, GivenRisks, Group, Outcome
from rdcore._study.funding import Option, Payer
from rdcore._study.kinds import Kind, KindName
from rdcore._study.published import Published
from rdcore._study.recipe import LEFT_OUT, Note, NoteKind, Recipe
from rdcore._study.rules import (
    MAX_ARMS,
    MAX_GROUPS,
    MAX_LABEL,
    MAX_OUTCOMES,
    MAX_TOTAL,
    USUAL_MIN_COUNT,
    check_choice,
    check_level,
    check_number,
    clean_text,
    count_problem,
)
from rdcore._study.scenario import MAX_DISTRICTS, District, Listed, Scenario
from rdcore._study.study import PrivacyChoice, Study
from rdcore._study.summary import Summary
from rdcore._study.wording import Branding, Language, OutcomeWords, Paper, Wording

__all__ = [
    "EMPTY",
    "LEFT_OUT",
    "MAX_ARMS",
    "MAX_DISTRICTS",
    "MAX_GROUPS",
    "MAX_LABEL",
    "MAX_OUTCOMES",
    "MAX_TOTAL",
    "USUAL_MIN_COUNT",
    "Assumptions",
    "Branding",
    "ByArm",
    "Cells",
    "Clustering",
    "Count",
    "CountRows",
    "Counted",
    "Design",
    "District",
    "Entry",
    "Evidence",
    "GivenRisks",
    "Goal",
    "Group",
    "Kind",
    "KindName",
    "Language",
    "Listed",
    "Method",
    "Note",
    "NoteKind",
    "Option",
    "Outcome",
    "OutcomeWords",
    "Paper",
    "Payer",
    "Period",
    "PrivacyChoice",
    "Published",
    "Recipe",
    "Scenario",
    "Study",
    "Summary",
    "TookPart",
    "Wording",
    "add_rows",
    "add_up",
    "assemble",
    "check_choice",
    "check_level",
    "check_number",
    "clean_text",
    "count_problem",
    "study_of_published",
]
