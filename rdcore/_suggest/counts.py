"""Which columns of a table of counts hold which."""

from collections.abc import Sequence

from rdcore._errors import InputError
from rdcore._recipe.column import Column
from rdcore._recipe.labels import words, yes_or_no
from rdcore._recipe.recipe import COUNT_ROLES
from rdcore._suggest import vocabulary as v
from rdcore._suggest.columns import always, figure_columns
from rdcore._suggest.draft import Answer, Draft, choosing
from rdcore._suggest.readings import Headed, Reader, Roles, possible_readings, readings, sides_among
from rdcore._suggest.units import ask_for_time_unit
from rdcore._suggest.vocabulary import has, only
from rdcore._suggest.wording import comparison_among, is_person_time, names_an_outcome, time_unit

_PROGRAM, _COMPARISON = "program_", "comparison_"  # what the names of each side's roles start with


def _answer(draft: Draft, sides: dict[str, Roles]) -> Answer:
    """A reading for each side, less the roles that are already filled."""
    first = next(iter(sides.values()))
    lead = (first.get("events") or first["percent"]).name
    rest = f"beside {first['non_events'].name}" if "non_events" in first else f"out of {first['total'].name}"
    roles = {side + role: column.name for side, own in sides.items() for role, column in own.items()}
    changes = {role: name for role, name in roles.items() if not draft.recipe.named(role)}
    return Answer(f"{lead}, {rest}", changes)


def _agreeing(draft: Draft, side: str, found: list[Roles]) -> list[Roles]:
    """The readings that keep the columns which the user named."""
    given = {role: names[0] for role in COUNT_ROLES if (names := draft.recipe.named(side + role))}
    return [each for each in found if all(role in each and each[role].name == given[role] for role in given)]


def _is_settled(draft: Draft, side: str) -> bool:
    named = draft.recipe.named
    return bool(named(f"{side}events", f"{side}percent") and named(f"{side}total", f"{side}non_events"))


def _with_named(draft: Draft, sides: Sequence[str]) -> list[Column]:
    """The columns of figures, with the first that the user named for each role."""
    named = [name for side in sides for role in COUNT_ROLES for name in draft.recipe.named(side + role)[:1]]
    figures = figure_columns(draft)
    return [each for each in draft.table.columns if each.name in named or each in figures]


def _set_aside_before(draft: Draft, columns: Sequence[Column]) -> Headed:
    """Give any counts from before the program their roles. Returns the other columns."""
    sides = sides_among(columns)
    before = [own for name, own in sides.items() if has(words(name), v.BEFORE)]
    after = [own for name, own in sides.items() if has(words(name), v.AFTER) and own not in before]
    if len(before) == len(after) == 1 and draft.recipe.before_events is None:
        earlier = readings(before[0])[0]
        if earlier.keys() == {"events", "total"}:
            draft.fill(before_events=earlier["events"].name, before_total=earlier["total"].name)
            return after[0]
    return {each: each.words for each in columns}


def _is_likely(reading: Roles) -> bool:
    """Whether one of two columns is worth suggesting as everybody. "Passed" and "Failed" are both parts."""
    if reading.keys() != {"events", "total"}:
        return False
    events, total = reading["events"], reading["total"]
    if names_an_outcome(total.words) or total.words[:1] == events.words[:1] or yes_or_no(events.name):
        return False
    is_far_larger = always(lambda part, whole: 3 * part < 2 * whole, events, total)
    return is_far_larger or has(total.words, v.TOTALS, v.PEOPLE, v.POPULATIONS)


def choose_long(draft: Draft) -> None:
    if _is_settled(draft, ""):
        return
    headed = _set_aside_before(draft, _with_named(draft, [""]))
    found = _agreeing(draft, "", readings(headed))
    counted = [each for each in found if each.keys() == {"events", "total"}]
    # "Y" and "N" may be yes and no, or the events and everybody.
    could_be_answers = any(yes_or_no(each["events"].name) for each in counted)
    if len(found) == 1 and not could_be_answers:
        draft.fill(**_answer(draft, {"": found[0]}).changes)
        return

    offered = found if len(found) > 1 else _agreeing(draft, "", possible_readings(headed))
    if not offered:
        problem = "This table needs a column of those who had the outcome, and one of all people."
        raise InputError(problem, field="events")
    question = "Which column counts those who had the outcome, and out of how many?"
    answers = [_answer(draft, {"": each}) for each in offered]
    if len(headed) == 2 and _is_likely(offered[0]):
        draft.suggest(question, *answers)
        return
    if len(counted) > 1 and len({each["total"] for each in counted}) == 1:
        every = {"events": [each["events"].name for each in counted], "total": counted[0]["total"].name}
        answers.append(Answer("All of them, each as its own outcome", every))
    draft.ask(question, answers)


def _pairs_of_arms(draft: Draft, sides: dict[str, Headed]) -> list[tuple[str, str]]:
    """Each program and comparison that the sides could be."""
    owner = {each.name: name for name, own in sides.items() for each in own}

    def chosen(side: str) -> str | None:
        return next(map(owner.get, draft.recipe.named(*(side + role for role in COUNT_ROLES))), None)

    program, comparison = chosen(_PROGRAM), chosen(_COMPARISON)
    rest = [name for name in sides if name not in (program, comparison)]
    comparison = comparison or (rest[0] if program and len(rest) == 1 else comparison_among(rest))
    programs, comparisons = [program] if program else list(sides), [comparison] if comparison else list(sides)
    return [(one, other) for one in programs for other in comparisons if one != other]


def _wide_answers(draft: Draft, columns: Sequence[Column], read: Reader) -> list[Answer]:
    sides = sides_among(columns, read)

    def headers(side: str, reading: Roles) -> object:
        return {role: sides[side][column] for role, column in reading.items()}

    answers = []
    for program, comparison in _pairs_of_arms(draft, sides):
        others = _agreeing(draft, _COMPARISON, read(sides[comparison]))
        for own in _agreeing(draft, _PROGRAM, read(sides[program])):
            alike = [each for each in others if headers(comparison, each) == headers(program, own)]
            answers += [_answer(draft, {_PROGRAM: own, _COMPARISON: each}) for each in alike or others]
    return answers


def choose_wide(draft: Draft) -> None:
    if _is_settled(draft, _PROGRAM) and _is_settled(draft, _COMPARISON):
        return
    columns = _with_named(draft, (_PROGRAM, _COMPARISON))
    answers = _wide_answers(draft, columns, readings)
    if len(answers) == 1:
        draft.fill(**answers[0].changes)
        return
    if not answers and comparison_among(list(sides_among(columns, possible_readings))):
        answers = _wide_answers(draft, columns, possible_readings)
    if answers:
        draft.ask("Which column counts those in the program who had the outcome?", answers)

    # The headers do not even pair up, so ask for one role at a time.
    free = [each for each in columns if each in draft.free]
    for side in ("program", "comparison"):
        if not draft.recipe.named(f"{side}_events", f"{side}_percent"):
            question = f"Which column counts those in the {side} who had the outcome?"
            draft.ask(question, choosing(f"{side}_events", free))
        if not _is_settled(draft, f"{side}_"):
            names, field = (each.name for each in free), f"{side}_non_events"
            others = (Answer(f"{name} counts those who did not have it", {field: name}) for name in names)
            question = f"Which column counts everybody in the {side}?"
            draft.ask(question, [*choosing(f"{side}_total", free), *others])


def choose_person_time(draft: Draft) -> None:
    """Whether the total is a time of follow-up, and in which unit."""
    for total in draft.columns("total", "program_total")[:1]:
        if is_person_time(total.words):
            draft.fill(person_time=True)
        if not draft.recipe.person_time or draft.recipe.time_unit:
            return
        unit = time_unit(total.words)
        if not unit and draft.recipe.outcome:
            ask_for_time_unit(draft, total)
        draft.fill(time_unit=unit)


def choose_measure(draft: Draft) -> None:
    """A column that names each row's outcome."""
    if draft.recipe.measure is None:
        texts = [each for each in draft.free if each.kind == "text" and len(each.labels) > 1]
        named = (each for each in texts if only(each.words, v.MEASURES, v.FILLER, v.NAMES | {"type"}))
        draft.fill(measure=next((each.name for each in named), None))


def choose_population(draft: Draft) -> None:
    """A column of each group's eligible people."""
    numbers = [each for each in draft.free if each.kind == "number"]
    named = [each for each in numbers if only(each.words, v.POPULATIONS, v.PEOPLE, v.FILLER, v.PLACES)]
    has_groups = draft.recipe.group and not draft.recipe.is_series
    if len(named) == 1 and has_groups and draft.recipe.population_column is None:
        draft.fill(population_column=named[0].name)
