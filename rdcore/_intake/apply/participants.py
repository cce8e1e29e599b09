"""A file of participants alone, whose comparison is typed."""

import re
from collections.abc import Sequence

from rdcore._errors import InputError, quoted
from rdcore._intake.apply.places import Fact
from rdcore._intake.choices import Choices
from rdcore._intake.ledger import Ledger
from rdcore._study import Entry, typed

_FIELD = "comparison_counts"


def check_one_comparison(choices: Choices) -> None:
    """Refuse choices that one pair of typed counts cannot be set against."""
    needs_more = choices.named("comparison", "group", "cluster", "when", "measure") or choices.person_time
    if needs_more or len(choices.outcome) != 1 or len(choices.program) > 1:
        raise InputError(
            "A typed comparison goes with a list of participants, one program and one yes-or-no outcome. "
            "Leave out any groups, periods, follow-up time and comparison value.",
            field=_FIELD,
        )


def typed_comparison(facts: Sequence[Fact], choices: Choices, ledger: Ledger) -> list[Entry]:
    """The comparison's entry, if it was typed."""
    if not choices.comparison_counts:
        return []
    parts = re.split(r"/| of ", choices.comparison_counts)
    if len(parts) != 2:
        problem = f"The comparison's counts are {quoted(choices.comparison_counts)}. Write them like 120/400."
        raise InputError(problem, field=_FIELD)
    ledger.flag("typed_comparison")
    return [Entry(1, *typed.count(parts[0], parts[1], "The comparison"), outcome=facts[0].place.outcome)]
