"""Fill in one arm's count fields: first the events, then what they are out of."""

from dataclasses import replace

from rdcore._errors import InputError
from rdcore._intake.choices import COUNT_ROLES, Choices, Option, Question, listed
from rdcore._intake.detect.asking import column_options
from rdcore._intake.detect.candidates import Candidates, Roles
from rdcore._intake.detect.columns import says_percent
from rdcore._intake.detect.denominators import choose_denominator
from rdcore._intake.detect.events import EVENT_RULES, CountFacts
from rdcore._intake.table.model import Column
from rdcore._intake.words import is_rate
from rdcore._study import MAX_OUTCOMES


def choose_counts(candidates: Candidates, choices: Choices) -> Choices:
    """The choices with this arm's numerator and denominator."""
    roles = {role: choices.named(candidates.prefix + role) for role in COUNT_ROLES}
    events_by_subtraction = roles["non_events"] and roles["total"]
    if not (roles["events"] or roles["percent"] or events_by_subtraction):
        roles = roles | _choose_events(candidates, roles)
    if not (roles["total"] or roles["non_events"]):
        roles = roles | choose_denominator(candidates, roles)
    return choices.but(**{candidates.prefix + role: names for role, names in roles.items()})


def ask_for_counts(candidates: Candidates, choices: Choices) -> Choices:
    """As `choose_counts`, where no header says whose column it is, so none may be picked by its name."""
    prefix = candidates.prefix
    if not choices.named(prefix + "events", prefix + "percent", prefix + "non_events"):
        percents = list(filter(says_percent, candidates.columns))
        raise _ask_for_events(candidates, candidates.columns, counts=[], percents=percents)
    return choose_counts(replace(candidates, trust_headers=False), choices)


def _choose_events(candidates: Candidates, given: Roles) -> Roles:
    facts = CountFacts(candidates, given)
    if roles := EVENT_RULES.decide(facts):
        return roles
    # With nothing else to offer, what we took for the total may be the events.
    total_in_doubt = not (facts.counts or facts.percents) and len(facts.free) > 1
    offered = facts.free if total_in_doubt else facts.others
    raise _ask_for_events(candidates, offered, counts=facts.counts, percents=facts.percents)


def _ask_for_events(
    candidates: Candidates, offered: list[Column], *, counts: list[Column], percents: list[Column]
) -> InputError:
    """The Question to put, with the likeliest columns first, or a refusal where there is nothing to offer."""
    table, prefix = candidates.table, candidates.prefix
    unlikely = [column for column in offered if column not in (*counts, *percents)]
    whole_numbers = [column for column in unlikely if column.is_whole]
    decimals = [column for column in unlikely if not column.is_whole and not is_rate(column.words)]
    options = column_options(prefix + "events", [*counts, *whole_numbers])
    for column in (*percents, *decimals):
        options.append(Option(f"{column.summary}, as a percent", {prefix + "percent": column.name}))
    options += _several_outcomes(candidates, offered, counts)
    if options:
        return Question(f"Which column counts the people{candidates.in_arm} who had the outcome?", options)
    return InputError(
        f"{table.sheet}No column counts the people{candidates.in_arm} who had the outcome. "
        f"Add one that holds whole numbers, not rates. The columns are {listed(table.names)}."
    )


def _several_outcomes(candidates: Candidates, offered: list[Column], counts: list[Column]) -> list[Option]:
    """The option of taking every count as an outcome, if each would have a total."""
    if candidates.prefix or not 1 < len(counts) <= MAX_OUTCOMES:
        return []
    total_set_aside = len(offered) < len(candidates.columns)
    if not total_set_aside and any(column.shape != "fraction" for column in offered):
        return []
    names = tuple(column.name for column in counts)
    return [Option(f"Several outcomes: {listed(names, 4)}", {"events": names})]
