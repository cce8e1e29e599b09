"""Which value of the arm column marks the comparison group, where any reader would pick the same one."""

from dataclasses import dataclass

from rdcore._intake import vocabulary as v
from rdcore._intake.detect.arm_scores import arm_score
from rdcore._intake.detect.rules import RuleList
from rdcore._intake.table.model import Column
from rdcore._intake.words import has, header_side, key, label_side, label_words, negates, only, yes_or_no


@dataclass(frozen=True)
class ArmPair:
    """The two values of a column. Each rule returns `value` if that is the comparison."""

    column: Column
    value: str
    other: str


COMPARISON_RULES: RuleList[ArmPair, str] = RuleList()


def plain_comparison(column: Column, values: list[str]) -> str | None:
    """The one value that is named as a comparison; or else, of two values, the one that a rule picks."""
    named = [value for value in values if label_side(value) == "comparison"]
    if len(named) == 1:
        return named[0]
    if named or len(values) != 2:
        return None
    first, second = values
    if found := COMPARISON_RULES.decide(ArmPair(column, first, second)):
        return found
    return COMPARISON_RULES.decide(ArmPair(column, second, first))


@COMPARISON_RULES.add(sample="Treated,Cases,N\n1,31,180\n0,47,175", gives="0")
def answer_to_the_header(pair: ArmPair) -> str | None:
    """The no under a header such as "Treated", or the yes under "Control"."""
    header = pair.column.words
    if not only(header, v.PROGRAM | v.COMPARISON, v.ARM_FILLER):
        return None
    answers = (yes_or_no(pair.value), yes_or_no(pair.other))
    if (header_side(header), answers) in (("program", (False, True)), ("comparison", (True, False))):
        return pair.value
    return None


@COMPARISON_RULES.add(sample="Arm,Cases,N\nT,31,180\nC,47,175", gives="C")
def initial_letters(pair: ArmPair) -> str | None:
    """C beside T or I. Beside any other letter, C is just one of a series."""
    if key(pair.value) in v.COMPARISON_LETTERS and key(pair.other) in v.PROGRAM_LETTERS:
        return pair.value
    return None


@COMPARISON_RULES.add(sample="Arm,Cases,N\nProgram,31,180\nLeaflet,47,175", gives="Leaflet")
def other_is_the_program(pair: ArmPair) -> str | None:
    """Whatever stands beside "Program", unless it mentions a program too."""
    if only(label_words(pair.other), v.PROGRAM, v.ARM_FILLER) and not has(label_words(pair.value), v.PROGRAM):
        return pair.value
    return None


@COMPARISON_RULES.add(sample="Offer,Cases,N\nVoucher,31,180\nNo voucher,47,175", gives="No voucher")
def denies_the_other(pair: ArmPair) -> str | None:
    """The value that is the other denied. A prefix such as "un" will do only in a likely arm column."""
    tokens = label_words(pair.value)
    if yes_or_no(pair.value) is not None or not negates(tokens, label_words(pair.other)):
        return None
    if has(tokens, v.NEGATIONS) or arm_score(pair.column) > 0:
        return pair.value
    return None


@COMPARISON_RULES.add(
    sample="Court,Cases,N\nDrug court,31,180\nTraditional docket,47,175", gives="Traditional docket"
)
def customary_practice(pair: ArmPair) -> str | None:
    """The value that starts with a word such as "Usual", if the other has no such word."""
    if has(label_words(pair.value)[:1], v.CUSTOMARY) and not has(label_words(pair.other), v.CUSTOMARY):
        return pair.value
    return None


@COMPARISON_RULES.add(sample="Offer,Cases,N\nVoucher,31,180\nNone,47,175", gives="None")
def nothing_given(pair: ArmPair) -> str | None:
    """The value "None"."""
    return pair.value if key(pair.value) in ("none", "ninguno") else None
