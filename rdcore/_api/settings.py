"""The flags and keywords that set a study's words and assumptions, as one table."""

import datetime
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from numbers import Real
from typing import Any, Literal, NamedTuple

from rdcore import _typed
from rdcore._api.files import read_start
from rdcore._errors import InputError, quoted
from rdcore._logo import MAX_LOGO_BYTES, prepare_logo
from rdcore._study import Clustering, District, Study, clean_text

Parser = Callable[[str, str], Any]


def _text(given: str, _: str) -> str:
    return given


def _date(given: str, label: str) -> datetime.date:
    try:
        return datetime.date.fromisoformat(given[:10])
    except ValueError:
        raise InputError(f"{label}: {quoted(given)} is not a date. Write it like 2026-03-31.") from None


def _logo(path: str, _: str) -> bytes:
    return prepare_logo(read_start(path, MAX_LOGO_BYTES + 1))


class Setting(NamedTuple):
    """`part` is where the value goes; None means that it needs a rule of its own, below."""

    help: str
    parse: Parser | None = _text  # None: a switch
    part: Literal["study", "scale", "branding", "outcomes", "arms"] | None = "study"
    field: str = ""


WORDS = {
    "title": Setting("the brief's title", part="branding"),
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
    "language": Setting("en or es"),
}
ANALYSIS = {
    "good_outcome": Setting("the outcome is wanted; otherwise it is taken to be unwanted", None, None),
    "wanted": Setting("with several outcomes, one that is wanted; repeatable", part=None),
    "design": Setting("randomized, observational or unknown (the default)"),
    "exposure": Setting("the first arm is a risk factor, not a program", None),
    "level": Setting("the confidence level (default 0.95)", _typed.share),
    "method": Setting("score (the default), wald, newcombe or agresti-caffo"),
    "smallest_difference": Setting("the smallest that matters, such as 0.02", _typed.share, "outcomes"),
    "icc": Setting("whole clusters were assigned: their intracluster correlation", _typed.number, None),
    "cluster_size": Setting("the average number of people in a cluster", _typed.number, None),
    "cluster_size_cv": Setting(
        "the clusters' standard deviation in size, over the average", _typed.number, None
    ),
    "headline_outcome": Setting("with several outcomes, the name or number of the main one", part=None),
    "headline_program": Setting("with several programs, the name or number of the main one", part=None),
    "min_count": Setting(
        "merge groups with a count from 1 to N-1; 11 is usual (default 0: off)", _typed.whole
    ),
    "cleared": Setting("the figures are public, made up or cleared for release", None),
}
SCALE = {
    "population": Setting("the people eligible", _typed.whole, "scale"),
    "uptake": Setting("the share who take part (default 1)", _typed.share, "scale"),
    "years": Setting("years of roll-out, with that many eligible each year", _typed.whole, "scale"),
    "cost_per_person": Setting("what the program costs; repeat for several", _typed.number, "arms"),
    "cost_per_case": Setting("what one case costs; repeat for several outcomes", _typed.number, "outcomes"),
    "fixed_cost": Setting("a one-time cost of starting", _typed.number, "scale"),
    "discount_rate": Setting("yearly, such as 0.03", _typed.share, "scale"),
    "currency": Setting("a sign or code (default $)", part="scale"),
    "whole_population": Setting("everyone, eligible or not", _typed.whole, "scale"),
    "district": Setting("a district's name; a group's name brings its population", part=None),
    "district_population": Setting("the people eligible there", _typed.whole, None),
    "district_rate": Setting("its usual rate without the program, such as 0.05", _typed.share, None),
}
BRIEF = {
    "organization": Setting("who publishes the brief", part="branding"),
    "logo": Setting("a PNG or JPEG file", _logo, "branding"),
    "accent": Setting("a colour, such as #1b5e8c", part="branding"),
    "date": Setting("such as 2026-03-31 (default today)", _date, "branding"),
    "note": Setting("a short note of your own", part="branding"),
    "source_line": Setting("where the data came from", part="branding", field="source"),
    "paper": Setting("letter (the default) or a4", part="branding"),
}
SETTINGS = WORDS | ANALYSIS | SCALE | BRIEF
REPEATABLE = {name for name, each in SETTINGS.items() if each.part in ("outcomes", "arms")} | {"wanted"}
_FOR_EVERY_OUTCOME = ("period",)


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def several(value: object) -> list[Any]:
    return list(value) if isinstance(value, list | tuple) else [value]


def _parsed(name: str, value: object) -> Any:
    parse = SETTINGS[name].parse
    if parse is None:
        if value not in (True, False):
            raise InputError(f"{name} is {quoted(value)}. Give True or False.")
        return bool(value)
    if isinstance(value, Real) and not isinstance(value, bool) and parse not in (_text, _date, _logo):
        number = float(value) if abs(value) < 1e300 else float("inf")  # type: ignore[operator]
        return value if value != value else int(number) if number.is_integer() else number
    return parse(str(value), flag(name))


def position(given: str, names: Sequence[Sequence[str]], label: str) -> int:
    """Which of several things is meant, by any of its names or by its number."""
    for at, each in enumerate(names):
        if clean_text(given).casefold() in (name.casefold() for name in each if name):
            return at
    if given in [str(number + 1) for number in range(len(names))]:
        return int(given) - 1
    choices = ", ".join(quoted(next(filter(None, each), at + 1)) for at, each in enumerate(names))
    raise InputError(f"{label} is {quoted(given)}. Choose one of: {choices}.")


def _outcome_names(study: Study) -> list[tuple[str, str]]:
    return [(outcome.name, outcome.label) for outcome in study.outcomes]


def _spread(study: Study, name: str, values: list[Any]) -> Study:
    """One value is for the headline outcome or program; several are for each in turn."""
    setting = SETTINGS[name]
    on_arms = setting.part == "arms"
    parts: list[Any] = list(study.arms if on_arms else study.outcomes)
    count = len(parts) - on_arms
    if len(values) == 1 and name in _FOR_EVERY_OUTCOME:
        values = values * count
    if len(values) not in (1, count):
        what = "program" if on_arms else "outcome"
        raise InputError(
            f"{flag(name)} is given {len(values)} times, but there are {count}. Give one for each {what}."
        )
    first = 0 if len(values) == count else study.headline_arm if on_arms else study.headline_outcome
    for at, value in enumerate(values, first):
        parts[at] = replace(parts[at], **{setting.field or name: value})
    return replace(study, arms=tuple(parts)) if on_arms else replace(study, outcomes=tuple(parts))


def _with_headline(study: Study, given: Mapping[str, Any]) -> Study:
    if "headline_outcome" in given:
        at = position(given["headline_outcome"], _outcome_names(study), "--headline-outcome")
        study = replace(study, headline_outcome=at)
    if "headline_program" in given:
        at = position(
            given["headline_program"], [(arm.name,) for arm in study.arms[:-1]], "--headline-program"
        )
        study = replace(study, headline_arm=at)
    return study


def _with_wanted(study: Study, given: Mapping[str, Any]) -> Study:
    if "wanted" not in given and "good_outcome" not in given:
        return study
    wanted = {position(name, _outcome_names(study), "--wanted") for name in given.get("wanted", ())}
    outcomes = (
        replace(each, wanted=at in wanted or given.get("good_outcome", False))
        for at, each in enumerate(study.outcomes)
    )
    return replace(study, outcomes=tuple(outcomes))


def clustering_from(given: Mapping[str, Any], known: Clustering | None = None) -> Clustering | None:
    fields = {"icc": "icc", "cluster_size": "size", "cluster_size_cv": "size_cv"}
    changes = {field: given[name] for name, field in fields.items() if given.get(name) is not None}
    if known or not changes:
        return known and replace(known, **changes)
    if not {"icc", "size"} <= changes.keys():
        raise InputError("Clusters need both --icc and --cluster-size, such as --icc 0.05 --cluster-size 25.")
    return Clustering(**changes)


def _district(study: Study, given: Mapping[str, Any]) -> District | None:
    if not given.keys() & {"district", "district_population", "district_rate"}:
        return study.district
    known = None if "district" in given else study.district
    name = clean_text(given.get("district", known.name if known else ""))
    listed = next(
        (group.population for group in study.groups if name and group.name.casefold() == name.casefold()),
        None,
    )
    population = given.get("district_population", known.population if known else listed)
    if population is None:
        raise InputError(
            "The district needs --district-population, or --district must name a group that has a population."
        )
    return District(
        name=name,
        population=population,
        baseline=given.get("district_rate", known.baseline if known else None),
    )


def with_settings(study: Study, options: Mapping[str, object]) -> Study:
    given: dict[str, Any] = {
        name: [_parsed(name, each) for each in several(value)] if name in REPEATABLE else _parsed(name, value)
        for name, value in options.items()
    }

    def fields(part: str) -> dict[str, Any]:
        return {
            SETTINGS[name].field or name: value
            for name, value in given.items()
            if SETTINGS[name].part == part
        }

    # A headline can be chosen by a name that is given here, and single values then follow the headline.
    spread = sorted(
        (name for name in given if SETTINGS[name].part in ("outcomes", "arms")),
        key=lambda name: len(given[name]) == 1,
    )
    for name in spread:
        study = _spread(study if len(given[name]) > 1 else _with_headline(study, given), name, given[name])
    study = _with_wanted(_with_headline(study, given), given)
    if "comparison_name" in given:
        study = replace(
            study, arms=(*study.arms[:-1], replace(study.arms[-1], name=given["comparison_name"]))
        )
    clustering = clustering_from(given, study.clustering)
    if clustering != study.clustering and study.outcomes[0].kind in ("clusters", "known_risks"):
        raise InputError(
            "--icc does not apply to known risks, or where each cluster has its own counts. Leave it out."
        )
    return replace(
        study,
        scale=replace(study.scale, **fields("scale")),
        branding=replace(study.branding, **fields("branding")),
        clustering=clustering,
        district=_district(study, given),
        **fields("study"),
    )
