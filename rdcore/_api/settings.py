"""The flags and keywords that set a study's words and assumptions, as one table."""

import datetime
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from numbers import Real
from typing import Any, Literal, NamedTuple

from rdcore._api.files import read_start
from rdcore._errors import Field, InputError, Reason, about, as_flag, quoted
from rdcore._study import Clustering, Counted, District, Study, TookPart, clean_text, typed
from rdcore._study.assumptions import NEEDS_DIRECTION
from rdcore._study.edits import (
    COMPARISON,
    with_arm,
    with_fields,
    with_headline_outcome,
    with_outcome,
    with_took_part,
    with_uptake,
)
from rdcore._study.funding import option_from, payer_from, ramp_from
from rdcore._study.logo import MAX_LOGO_BYTES, prepare_logo

Parser = Callable[[str, str], Any]
Part = Literal["study", "outcomes", "arms", "clustering", "district", "published"]


def _text(given: str, _: str) -> str:
    return given


def _date(given: str, label: str) -> datetime.date:
    try:
        return datetime.date.fromisoformat(given[:10])
    except ValueError:
        raise InputError(f"{quoted(given)} is not a date. Write it like 2026-03-31.", row=label) from None


def _yes_or_no(given: str, label: str) -> bool:
    answers = {"yes": True, "true": True, "no": False, "false": False}
    if given.lower() not in answers:
        raise InputError(f"{quoted(given)} is not an answer. Give yes or no.", row=label)
    return answers[given.lower()]


def _logo(path: str, _: str) -> bytes:
    return prepare_logo(read_start(path, MAX_LOGO_BYTES + 1))


class Setting(NamedTuple):
    """`part` says whose `field` it is. None means that it needs a rule of its own, below."""

    help: str
    parse: Parser | None = _text  # None: a switch
    part: Part | None = "study"
    field: str = ""


WORDS = {
    "title": Setting("the brief's title"),
    "program_name": Setting('such as "home visits"; repeat for several programs', part="arms", field="name"),
    "comparison_name": Setting('such as "usual care"', part=None),
    "outcome_name": Setting(
        'a plural noun, such as "readmissions"; repeat for several', part="outcomes", field="name"
    ),
    "outcome_singular": Setting(
        "its singular, if the usual rule gets it wrong", part="outcomes", field="singular"
    ),
    "happened": Setting('what happened, such as "were readmitted"', part="outcomes"),
    "period": Setting('the follow-up, such as "30 days"', part="outcomes"),
    "people": Setting('a plural noun, such as "patients"'),
    "group_noun": Setting('a singular noun, such as "county"'),
    "compare_with": Setting(
        'the level that a breakdown\'s others are set against, as "Race=White"', part=None
    ),
    "language": Setting("en or es"),
}
ANALYSIS = {
    "good_outcome": Setting("more of the outcome is better, as with graduates", None, None),
    "bad_outcome": Setting("less of the outcome is better, as with readmissions", None, None),
    "wanted": Setting("with several outcomes, one that is good; repeatable. The rest are bad", part=None),
    "design": Setting("randomized, observational, completers (against dropouts) or unknown (the default)"),
    "picked_on_before": Setting("yes or no: earlier figures decided who got the program", _yes_or_no),
    "exposure": Setting("the first arm is a risk factor, not a program", None),
    "equal_follow_up": Setting("yes or no: both groups were followed equally long", _yes_or_no),
    "level": Setting("the confidence level (default 0.95)", typed.share),
    "method": Setting("score (the default), wald, newcombe or agresti-caffo"),
    "smallest_difference": Setting("the smallest that matters, such as 0.02", typed.share, "outcomes"),
    "icc": Setting(
        "whole clusters were assigned: their intracluster correlation", typed.number, "clustering"
    ),
    "cluster_size": Setting("the average number of people in a cluster", typed.number, "clustering", "size"),
    "cluster_size_cv": Setting(
        "the clusters' standard deviation in size, over the average", typed.number, "clustering", "size_cv"
    ),
    "headline_outcome": Setting("with several outcomes, the name or number of the main one", part=None),
    "headline_program": Setting("with several programs, the name or number of the main one", part=None),
    "min_count": Setting(
        "merge groups with a count from 1 to N-1; 11 is usual (default 0: off)", typed.whole
    ),
    "cleared": Setting("the figures are public, made up or cleared for release", None),
}
SCALE = {
    "population": Setting("the people eligible", typed.whole),
    "uptake": Setting("the share who take part (default 1, or as in --took-part)", typed.share, None),
    "took_part": Setting(
        "the study was of an offer: the share who took part, then the comparison's (default 0)",
        typed.share,
        None,
    ),
    "years": Setting("years of roll-out, with that many eligible each year", typed.whole),
    "cost_per_person": Setting("what the program costs; repeat for several", typed.money, "arms"),
    "cost_per_case": Setting("what one case costs; repeat for several outcomes", typed.money, "outcomes"),
    "fixed_cost": Setting("a one-time cost of starting", typed.money),
    "first_year": Setting("names the fiscal years, such as 2028", typed.whole),
    "spend": Setting("money a year for serving people; it sets how many are served", typed.money),
    "yearly_cost": Setting("a cost that recurs whatever the size, such as staff", typed.money),
    "ramp": Setting("the share of full size in each year, such as 0.25,0.6,1; the last repeats", part=None),
    "lag": Setting("whole years from serving a person to the saving (default 0)", typed.whole),
    "cashable": Setting("the share of a case's cost that leaves a budget (default 1)", typed.share),
    "payer": Setting('shares of the cost and of the savings, as "State=0.4:0.3"; repeatable', part=None),
    "option": Setting('another level of yearly spending, as "Pilot=500000"; up to three', part=None),
    "discount_rate": Setting("yearly, such as 0.03", typed.share),
    "currency": Setting("a sign or code (default $)"),
    "whole_population": Setting("everyone, eligible or not", typed.whole),
    "district": Setting("a district's name; a group's name brings its population", _text, "district", "name"),
    "district_population": Setting("the people eligible there", typed.whole, "district", "population"),
    "district_rate": Setting(
        "its usual rate without the program, such as 0.05", typed.share, "district", "usual_rate"
    ),
}
BRIEF = {
    "organization": Setting("who publishes the brief"),
    "logo": Setting("a PNG or JPEG file", _logo),
    "accent": Setting("a colour, such as #1b5e8c"),
    "date": Setting("such as 2026-03-31 (default today)", _date),
    "note": Setting("a short note of your own"),
    "source_line": Setting("where the data came from", field="source"),
    "request": Setting("what is asked for, in your own words"),
    "about": Setting("what the program is, in your own words"),
    "contact": Setting("whom to call"),
    "cost_source": Setting("where the costs came from"),
    "layout": Setting("full (the default), one-page, or questions for the sheet of likely questions"),
    "paper": Setting("letter (the default) or a4"),
}
PUBLISHED = {
    "usual_rate": Setting("the rate here without the program, such as 0.31", typed.share, "published"),
    "published_level": Setting("the level of its limits (default 0.95)", typed.share, "published", "level"),
    "citation": Setting("where it was published; printed on page 1", part="published"),
}
SETTINGS = WORDS | ANALYSIS | SCALE | BRIEF | PUBLISHED
REPEATABLE = {name for name, each in SETTINGS.items() if each.part in ("outcomes", "arms")}
REPEATABLE |= {"wanted", "payer", "option", "compare_with"}
BY_ARM = {"took_part"}  # one flag takes the program's value, and then the comparison's

_LISTS = REPEATABLE | BY_ARM | {"ramp"}
_FOR_EVERY_OUTCOME = ("period",)
_PROJECTING = SCALE.keys() - {"took_part", "currency"}


def flag(name: str) -> str:
    return as_flag(Field(name))


def several(value: object) -> list[Any]:
    return list(value) if isinstance(value, list | tuple) else [value]


def _parsed(name: str, value: object) -> Any:
    parse = SETTINGS[name].parse
    if parse is None:
        if value not in (True, False):
            raise InputError(Reason("{} is {}. Give True or False.", Field(name), quoted(value)), field=name)
        return bool(value)
    with about(name):
        if parse in (_text, _date, _logo, _yes_or_no):
            return parse(str(value), "")
        return parsed_number(value, parse, "")


def parsed_number(value: object, parse: Parser, label: str) -> Any:
    """A number as it was given, or else read from its text."""
    if isinstance(value, Real) and not isinstance(value, bool):
        number = float(value) if abs(value) < 1e300 else float("inf")  # type: ignore[operator]
        return value if value != value else int(number) if number.is_integer() else number
    return parse(str(value), label)


def parsed(options: Mapping[str, object]) -> dict[str, Any]:
    return {
        name: [_parsed(name, each) for each in several(value)] if name in _LISTS else _parsed(name, value)
        for name, value in options.items()
    }


def fields_of(part: Part, given: Mapping[str, Any]) -> dict[str, Any]:
    """The values that are given for one part, by its own names for them."""
    own = (name for name, each in SETTINGS.items() if each.part == part and name in given)
    return {SETTINGS[name].field or name: given[name] for name in own}


def position(given: str, names: Sequence[Sequence[str]], field: str) -> int:
    """Which of several things is meant, by any of its names or by its number."""
    for at, each in enumerate(names):
        if clean_text(given).casefold() in (name.casefold() for name in each if name):
            return at
    if given in [str(number + 1) for number in range(len(names))]:
        return int(given) - 1
    choices = ", ".join(quoted(next(filter(None, each), at + 1)) for at, each in enumerate(names))
    problem = "{} is {}. Choose one of: {}."
    raise InputError(Reason(problem, Field(field), quoted(given), choices), field=field)


def _outcome_names(study: Study) -> list[tuple[str, str]]:
    pairs = zip(study.wording.outcome_words, study.evidence.outcomes, strict=True)
    return [(words.name, outcome.label) for words, outcome in pairs]


def _spread(study: Study, name: str, values: list[Any]) -> Study:
    """The study with one value given to the headline outcome or program, or several to each in turn."""
    setting, assumptions = SETTINGS[name], study.assumptions
    change: Callable[..., Study]
    if setting.part == "arms":
        what, change = "program", with_arm
        count, headline = len(study.wording.arm_names.programs), assumptions.headline_program
    else:
        what, change = "outcome", with_outcome
        count, headline = len(study.evidence.outcomes), assumptions.headline_outcome
    if len(values) == 1 and name in _FOR_EVERY_OUTCOME:
        values = values * count
    if len(values) not in (1, count):
        problem = "{} is given {} times, but there are {}. Give one for each {}."
        raise InputError(Reason(problem, Field(name), len(values), count, what), field=name)
    for at, value in enumerate(values, 0 if len(values) == count else headline):
        study = change(study, at, **{setting.field or name: value})
    return study


def _with_repeated(study: Study, given: Mapping[str, Any]) -> Study:
    """The study with each outcome's and program's own settings, and its headline chosen.

    Lists come first, since a headline can be chosen by a name in one. Single values follow the headline.
    """
    repeated = {name: values for name, values in given.items() if SETTINGS[name].part in ("outcomes", "arms")}
    for name, values in repeated.items():
        if len(values) != 1:
            study = _spread(study, name, values)
    if "headline_outcome" in given:
        at = position(given["headline_outcome"], _outcome_names(study), "headline_outcome")
        study = with_headline_outcome(study, at)
    if "headline_program" in given:
        names = [(name,) for name in study.wording.arm_names.programs]
        at = position(given["headline_program"], names, "headline_program")
        study = with_fields(study, headline_program=at)
    for name, values in repeated.items():
        if len(values) == 1:
            study = _spread(study, name, values)
    return study


def _with_wanted(study: Study, given: Mapping[str, Any]) -> Study:
    if given.get("good_outcome") and given.get("bad_outcome"):
        problem = "Give {} or {}, and not both. With several outcomes, name each good one with {}."
        raise InputError(Reason(problem, Field("good_outcome"), Field("bad_outcome"), Field("wanted")))
    if "wanted" not in given and "good_outcome" not in given and not given.get("bad_outcome"):
        return study
    wanted = {position(name, _outcome_names(study), "wanted") for name in given.get("wanted", ())}
    all_are = given.get("good_outcome", False)
    goals = (replace(goal, wanted=at in wanted or all_are) for at, goal in enumerate(study.assumptions.goals))
    return with_fields(study, goals=tuple(goals))


def directions(options: Mapping[str, object], outcomes: Sequence[str]) -> list[bool]:
    """Whether each outcome is wanted, or all of them, where the keywords say so before there is a study."""
    if "wanted" in options:
        names = [str(each).casefold() for each in several(options["wanted"])]
        return [name.casefold() in names or str(at) in names for at, name in enumerate(outcomes, 1)]
    return [True] if options.get("good_outcome") else [False] if options.get("bad_outcome") else []


def clustering_from(given: Mapping[str, Any], known: Clustering | None = None) -> Clustering | None:
    changes = fields_of("clustering", given)
    if known or not changes:
        return known and replace(known, **changes)
    if not {"icc", "size"} <= changes.keys():
        problem = "Clusters need both {} and {}, such as 0.05 and 25."
        raise InputError(Reason(problem, Field("icc"), Field("cluster_size")))
    return Clustering(**changes)


def _clustering(study: Study, given: Mapping[str, Any]) -> Clustering | None:
    known = study.assumptions.clustering
    clustering = clustering_from(given, known)
    if clustering != known and not study.evidence.outcomes[0].kind.allows_design_effect:
        problem = (
            "{} does not apply to known risks or a published result, or where each place has its own "
            "counts. Leave it out."
        )
        raise InputError(Reason(problem, Field("icc")))
    return clustering


def _district(study: Study, given: Mapping[str, Any]) -> District | None:
    known = study.scenario.district
    changes = fields_of("district", given)
    if not changes:
        return known
    if known and "name" not in changes:
        return replace(known, **changes)
    name = clean_text(changes.get("name", "")).casefold()
    listed = (group.population for group in study.evidence.groups if name and group.name.casefold() == name)
    changes.setdefault("population", next(listed, None))
    if changes["population"] is None:
        problem = "The district needs {}, or {} must name a group that has a population."
        raise InputError(Reason(problem, Field("district_population"), Field("district")))
    return District(**changes)


def _with_published(study: Study, given: Mapping[str, Any]) -> Study:
    published, changes = study.evidence.published, fields_of("published", given)
    if not changes:
        return study
    if published is None:
        name = next(name for name in PUBLISHED if name in given)
        problem = (
            "{} goes with {} alone. With your own data, use {} for another place's rate, {} for the range "
            "and {} for the source."
        )
        mentioned = name, "published", "district_rate", "level", "source_line"
        raise InputError(Reason(problem, *map(Field, mentioned)), field=name)
    return with_fields(study, outcomes=(replace(published, **changes),))


def _with_uptakes(study: Study, given: Mapping[str, Any]) -> Study:
    """The study with the share who took part in it, and the share who would."""
    if "took_part" in given:
        if len(shares := given["took_part"]) not in (1, 2):
            problem = "Give the program arm's share who took part, and then at most the comparison's."
            raise InputError(problem, field="took_part")
        study = with_took_part(study, TookPart(**dict(zip(("program", "comparison"), shares, strict=False))))
    return with_uptake(study, given["uptake"]) if "uptake" in given else study


def _with_budget(study: Study, given: Mapping[str, Any]) -> Study:
    """The study with its ramp, payers and options. An empty text clears one."""
    if "ramp" in given:
        with about("ramp"):
            shares = ",".join(given["ramp"])
            study = with_fields(study, ramp=ramp_from(shares, "") if shares else ())
    if "payer" in given:
        with about("payer"):
            study = with_fields(study, payers=tuple(map(payer_from, filter(None, given["payer"]))))
    if "option" in given:
        with about("option"):
            study = with_fields(study, options=tuple(map(option_from, filter(None, given["option"]))))
    return study


def _with_references(study: Study, given: Mapping[str, Any]) -> Study:
    outcome = study.headline_outcome
    breakdowns = outcome.breakdowns if isinstance(outcome, Counted) else ()
    pairs = [(each.column, level.name) for each in breakdowns for level in each.levels]
    known = {"=".join(pair).casefold(): pair for pair in pairs}
    for typed_pair in given.get("compare_with", ()):
        if typed_pair.casefold() not in known:
            problem = '{} is no level of a breakdown. Write it like "Race=White", for a column under {}.'
            raise InputError(Reason(problem, quoted(typed_pair), Field("breakdown")), field="compare_with")
        study = with_fields(study, references=(*study.wording.references, known[typed_pair.casefold()]))
    return study


def _check_priced(study: Study, given: Mapping[str, Any]) -> None:
    scenario = study.scenario
    price = scenario.costs_per_person.programs[study.assumptions.headline_program]
    for name, is_used in (("spend", scenario.spend is not None), ("option", scenario.options)):
        if name in given and is_used and not price:
            problem = "{} needs a {} above 0, to say how many people it pays for."
            raise InputError(Reason(problem, Field(name), Field("cost_per_person")), field="cost_per_person")


def with_settings(study: Study, options: Mapping[str, object]) -> Study:
    """The study with the words and assumptions that the keywords give."""
    given = parsed(options)
    study = _with_wanted(_with_repeated(study, given), given)
    if "comparison_name" in given:
        study = with_arm(study, COMPARISON, name=given["comparison_name"])
    own = fields_of("study", given)
    study = with_fields(study, clustering=_clustering(study, given), district=_district(study, given), **own)
    study = _with_references(_with_budget(study, given), given)
    _check_priced(study, given)
    if given.keys() & _PROJECTING and study.is_wanted(study.assumptions.headline_outcome) is None:
        raise InputError(NEEDS_DIRECTION)
    return _with_uptakes(_with_published(study, given), given)
