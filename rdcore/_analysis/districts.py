"""One study's results in each of a list of districts. The study is estimated once."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from rdcore._analysis import trust
from rdcore._analysis.comparison import Comparison, Effect
from rdcore._analysis.estimators import effect_of
from rdcore._analysis.places import district_projection, group_share
from rdcore._analysis.release import Release, release
from rdcore._analysis.results import GroupResult, Results
from rdcore._errors import InputError
from rdcore._study import MAX_DISTRICTS, District
from rdcore._study.assumptions import NEEDS_DIRECTION
from rdcore._study.rules import MAX_TOTAL


@dataclass(frozen=True)
class Place:
    district: District
    merged: GroupResult | None = None  # where it stands for the groups that protection combined
    members: tuple[str, ...] = ()  # those of them that it covers


@dataclass(frozen=True, kw_only=True)
class DistrictResults:
    """Released results whose one projection is a district's."""

    place: Place
    results: Results
    shares_spending: bool = False  # whether money, and not uptake, sets how many are served there


@dataclass(frozen=True, kw_only=True)
class Districts:
    pages: tuple[DistrictResults, ...]
    hidden: tuple[str, ...] = ()  # a page of their own would single out a protected group
    too_few: tuple[str, ...] = ()  # their eligible people are themselves a small count
    unsized: int = 0  # groups of the study that have no population
    plan: Results  # released, for the whole area
    people: int  # eligible in all the districts, with a page or not
    planned_people: int | None  # eligible in the plan


def _own_groups(groups: Sequence[GroupResult]) -> list[Place]:
    """Those that have a population, with a merged one last."""
    places = []
    for row in groups:
        name, people, members = row.group.name, row.group.population, row.group.members
        if people is not None and (name or members):
            places.append(Place(District(name=name, population=people), row if members else None, members))
    return sorted(places, key=lambda place: bool(place.members))


def has_own_districts(released: Release) -> bool:
    """Whether the study's groups can serve as the list."""
    return bool(_own_groups(released.results.headline.by_group.rows))


def _page(
    released: Release, whole: Comparison, effect: Effect, place: Place, everyone: int
) -> DistrictResults:
    """`everyone` is the eligible people of all the listed districts."""
    scenario, population = whole.study.scenario, whole.eligible
    # Spending is shared among all of them, so that the districts together never get more than there is.
    if population is None or scenario.spend is not None:
        population = min(max(everyone, population or 0), MAX_TOTAL)
    # The district is never the whole roll-out, so it does not bear the costs that are paid once for all.
    scenario = replace(scenario, district=place.district, population=population, whole_population=None)
    there = Comparison(replace(whole.study, scenario=scenario), whole.outcome_index, whole.program)
    if place.merged:
        projection = group_share(there, effect, place.merged, place.district)
    else:
        projection = district_projection(there, effect)
    headline = released.results.headline
    at_scale = replace(headline.at_scale, projection=None, district=projection)
    own = replace(headline, at_scale=at_scale, cautions=trust.cautions(there, effect, projection))
    findings = tuple(own if each is headline else each for each in released.results.findings)
    return DistrictResults(
        place=place,
        results=replace(released.results, findings=findings, scenario=scenario),
        shares_spending=there.planned_reach is not None and there.planned_reach.is_set_by_spending,
    )


def _districts(released: Release, places: Sequence[Place], others: int = 0) -> Districts:
    """`others` is the eligible people of listed districts that get no page."""
    if len(places) > MAX_DISTRICTS:
        raise InputError(f"There are {len(places):,} districts, and the limit is {MAX_DISTRICTS}.")
    headline = released.results.headline
    whole = Comparison(released.study, headline.outcome, headline.program)
    effect, everyone = effect_of(whole), others + sum(each.district.population for each in places)
    if whole.study.scenario.spend is not None and whole.price is None:
        raise InputError(
            "The spending cannot be shared among districts without a cost per person. Enter one, "
            "or start from people.",
            field="cost_per_person",
        )
    pages = tuple(_page(released, whole, effect, each, everyone) for each in places)
    return Districts(pages=pages, plan=released.results, people=everyone, planned_people=whole.eligible)


def _listed_together(results: Results, hidden: Sequence[District]) -> list[Place]:
    """One page for the listed members of a combined group, with the list's own people and rates.

    A lone member gets none, since that would single it out.
    """
    places = []
    for row in results.headline.by_group.rows:
        names = {name.casefold(): name for name in row.group.members}
        members = [each for each in hidden if each.name.casefold() in names]
        people = sum(each.population for each in members)
        if len(members) < 2 or people < results.choice.threshold:
            continue
        cases = [each.usual_rate * each.population for each in members if each.usual_rate is not None]
        rate = sum(cases) / people if len(cases) == len(members) else None
        district = District(population=people, usual_rate=rate, by_reader=members[0].by_reader)
        places.append(Place(district, row, tuple(names[each.name.casefold()] for each in members)))
    return places


def _of_list(results: Results, listed: Sequence[District]) -> Districts:
    released, least = release(results), results.choice.threshold if results.choice.protects else 0
    names = [name for group in results.groups for name in group.members]
    if results.privacy == "withheld":
        names += [group.name for group in results.groups]
    hidden_names = {name.casefold() for name in names if name}
    hidden = [each for each in listed if each.name.casefold() in hidden_names]
    rest = [each for each in listed if each.name.casefold() not in hidden_names]
    too_few = [each for each in rest if 0 < each.population < least]
    merged = _listed_together(released.results, hidden)
    if not (places := [*(Place(each) for each in rest if each not in too_few), *merged]):
        raise InputError(
            "No district on this list can have a page: each is a group whose figures are hidden to protect "
            "small counts, or has too few eligible people."
        )
    covered = {name.casefold() for place in merged for name in place.members}
    without_page = too_few + [each for each in hidden if each.name.casefold() not in covered]
    return replace(
        _districts(released, places, sum(each.population for each in without_page)),
        hidden=tuple(each.name for each in hidden),
        too_few=tuple(each.name for each in too_few),
    )


def in_districts(
    results: Results, listed: Sequence[District] | None = None, *, by_reader: bool = False
) -> Districts:
    """What may be published for each listed district, or with no list for each of the study's groups.

    Every figure comes from the study's Release. Groups that protection combined share one page.
    `by_reader` says that the list is from someone who opened a link, and not from the study's author.

    Raises:
        InputError: No district can have a page, or there are too many.
    """
    if results.headline.wanted is None:
        raise InputError(NEEDS_DIRECTION)
    if listed is not None:
        return _of_list(results, [replace(each, by_reader=by_reader) for each in listed])
    released = release(results)
    groups = released.results.headline.by_group.rows
    if not (places := _own_groups(groups)):
        raise InputError(
            "This study has no published groups with their eligible people, so it needs a list of districts.",
            field="districts",
        )
    return replace(_districts(released, places), unsized=len(groups) - len(places))
