"""Which column counts everybody, or else the people without the outcome."""

from collections.abc import Sequence
from itertools import permutations

from rdcore._errors import InputError, quoted
from rdcore._intake import vocabulary as v
from rdcore._intake.choices import Option, Question, flag
from rdcore._intake.detect.arithmetic import is_within
from rdcore._intake.detect.candidates import Candidates, Roles
from rdcore._intake.detect.columns import TotalRank, bare_numbers, could_count, total_rank
from rdcore._intake.table.model import Column
from rdcore._intake.words import has

_MOST_PAIRED = 20


def find_total(candidates: Candidates, columns: Sequence[Column], *, events_known: bool) -> Column | None:
    """The one of `columns` that most plainly counts everybody; None where two are as plain."""
    ranks = _ranks(candidates, bare_numbers(columns))
    for rank in sorted(set(ranks.values()) - {TotalRank.NONE}, reverse=True):
        best = [column for column in ranks if ranks[column] == rank]
        if len(best) > 1:
            return _capital_n(candidates, best)
        if rank == TotalRank.EVERYBODY:
            return best[0]
        others = _other_columns(candidates, best[0])
        if (others or events_known) and _contains_all(candidates, best[0], rank, others):
            return best[0]
    return None


def _ranks(candidates: Candidates, columns: list[Column]) -> dict[Column, TotalRank]:
    """Each column's rank as a total. "Enrolled" beside "Not enrolled" is not everybody, and has none."""
    parts: set[Column] = set()
    for pair in permutations(columns[:_MOST_PAIRED], 2):
        if candidates.negates(*pair):
            parts.update(pair)
    return {column: total_rank(candidates.header(column)) for column in columns if column not in parts}


def _capital_n(candidates: Candidates, tied: list[Column]) -> Column | None:
    """The N of a pair n and N, which reports write for the events and the people."""
    capitals = [column for column in tied if "N" in column.name.split()]
    both_are_n = len(tied) == 2 and all(candidates.header(column)[:1] == ("n",) for column in tied)
    return capitals[0] if both_are_n and len(capitals) == 1 else None


def _other_columns(candidates: Candidates, total: Column) -> list[Column]:
    return [c for c in candidates.columns if c is not total and not has(candidates.header(c), v.POPULATIONS)]


def _contains_all(candidates: Candidates, total: Column, rank: TotalRank, others: list[Column]) -> bool:
    """Whether the other counts could all be parts of this total."""
    counts = [column for column in others if could_count(column) and not column.repeats_evenly]
    # "Total passed" is larger than "Failed", and is no total of it.
    if rank == TotalRank.MENTIONED and not all(has(candidates.header(c), v.EVENTS) for c in counts):
        return False
    return all(is_within(candidates.table, column, total) for column in counts)


def choose_denominator(candidates: Candidates, roles: Roles) -> Roles:
    """The total or the non-events that go with the events or the percent in `roles`."""
    events = [candidates.table[name] for name in roles["events"]]
    if events and all(column.shape == "fraction" for column in events):
        return {"total": roles["events"]}
    free = bare_numbers(candidates.free(roles))
    if len(events) == 1:
        if any(candidates.could_be_binomial(events[0], column) for column in free):
            raise _ask_for_denominator(candidates, roles, free)
        if opposite := _opposite(candidates, events[0], free):
            return {"non_events": [opposite.name]}
    if total := _total_for(candidates, events, free):
        return {"total": [total.name]}
    raise _ask_for_denominator(candidates, roles, free)


def _opposite(candidates: Candidates, events: Column, free: list[Column]) -> Column | None:
    """The first column whose header denies that of the events, or is denied by it."""
    for column in free:
        if candidates.negates(column, events) or candidates.negates(events, column):
            return column
    return None


def _total_for(candidates: Candidates, events: list[Column], free: list[Column]) -> Column | None:
    """The total. A header that only mentions one will do beside a percent, or plainly headed events."""
    total = find_total(candidates, free, events_known=True)
    if total is None or total_rank(candidates.header(total)) > TotalRank.MENTIONED:
        return total
    if not events or has(events[0].words, v.EVENTS):
        return total
    return None


def _ask_for_denominator(candidates: Candidates, roles: Roles, free: list[Column]) -> InputError:
    """The Question to put, or a refusal where there is nothing to offer."""
    prefix = candidates.prefix
    numerators = roles["events"] or roles["percent"]
    options = [Option(f"{c.summary} counts everybody", {prefix + "total": c.name}) for c in free]
    if len(roles["events"]) == 1:
        for column in free:
            label = f"{column.summary} counts only those without the outcome"
            options.append(Option(label, {prefix + "non_events": column.name}))
    elif not roles["events"] and not prefix:
        options.append(Option("No column does: only the risks are known", {"risk": numerators[0]}))
    if options:
        return Question(f"Which column tells how many people there were{candidates.in_arm} in all?", options)
    return InputError(
        f"{candidates.table.sheet}No column says how many people there were{candidates.in_arm} in all, "
        f"beside {quoted(numerators[0])}. Add one, and name it with {flag(prefix + 'total')}."
    )
