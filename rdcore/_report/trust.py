"""How sure we are, the limits, the cautions and the chances, in words."""

from rdcore._report import rounding
from rdcore._report.parts import Section, joined, section
from rdcore._report.words import Words, when
from rdcore._results import Ranged


def sure(words: Words) -> list[str]:
    finding = words.finding
    k, total = words.text.number(finding.group_count), sum(count.total for count in finding.counts)
    return [
        words.say("sure"),
        words.say("studied", k=k, total=words.amount(total), places=words.say("places", k=k)),
        words.say("clustered") if "clustered" in words.tags else "",
        words.say("groups_agree")
        if "pooled" in words.tags and not words.tags & {"differ", "no_events"}
        else "",
    ]


def limits(words: Words) -> list[str]:
    finding = words.finding
    money = finding.district.money if finding.district else finding.money
    priced = money.cost is not None or money.avoided or money.cost_per_case
    tags = when(money=priced, projected=finding.projection or finding.district)
    return [
        words.say("limit_setting"),
        words.say("limit_range", *tags),
        words.say("limit_budget") if money.avoided and money.avoided.value > 0 else "",
    ]


def e_value(words: Words) -> str:
    found = words.finding.e_value
    if found is None or "clear" not in words.tags or "before_only" in words.tags or found[1] <= 1:
        return ""
    unbounded = found[0] == float("inf")
    value, limit = rounding.apart([1.0 if unbounded else found[0], found[1]], 1, (1,))
    return words.say(
        "e_value", *when(unbounded=unbounded), value=words.text.number(value), limit=words.text.number(limit)
    )


def cautions(words: Words) -> list[str]:
    finding = words.finding
    found = [words.say("caution", caution) for caution in finding.cautions if caution != "zero_width"]
    if finding.pooling and finding.pooling.pivotal and len(finding.groups) > 2:
        names = [words.labels.group(group) for group, _ in finding.pooling.pivotal]
        found.append(
            words.say("pivotal", *when(one=len(names) == 1), names=words.names(names), n=str(len(names)))
        )
    return found


def _chance(words: Words, chance: float) -> str:
    return words.phrase(
        "chance", *when(top=chance > 0.99, bottom=chance < 0.01), n=str(rounding.whole(chance * 100))
    )


def chances(words: Words) -> Section | None:
    found = words.finding.chances
    if found is None:
        return None
    if "no_events" in words.tags:
        return section(words.say("chances_title"), words.say("chance_no_events"))
    smallest = words.text.number(rounding.significant(words.finding.smallest_difference * words.per))
    gap_cases = words.phrase(
        "more_of" if "good" in words.tags else "fewer_of", n=smallest, noun=words.slots["cases"]
    )
    stated = {"chance_helps": found.helps, "chance_beats": found.beats_threshold, "chance_pays": found.pays}
    median, span = words.technical(found.credible or Ranged(value=0, limits=None))
    return section(
        words.say("chances_title"),
        joined(
            words.say(key, chance=_chance(words, chance), gap_cases=gap_cases)
            for key, chance in stated.items()
            if chance is not None
        ),
        words.say("chance_verdict"),
        words.say("chance_method", found.method, median=median, span=span),
    )
