"""The ways in which some columns of figures could give events and a total, and which arm each belongs to."""

from collections.abc import Callable, Sequence
from itertools import permutations, product, takewhile

from rdcore._recipe.column import Column
from rdcore._recipe.labels import Words
from rdcore._suggest import vocabulary as v
from rdcore._suggest.columns import always
from rdcore._suggest.vocabulary import has, only, without
from rdcore._suggest.wording import comparison_among, is_person_time, names_an_outcome, negates

Roles = dict[str, Column]  # one reading
Headed = dict[Column, Words]  # columns, each with what its header says once any arm's name is taken out
Reader = Callable[[Headed], list[Roles]]

_MOST_COLUMNS = 24
_MOST_PAIRED = 8


def names_a_size(said: Words) -> bool:
    """Whether a header says only that it counts everybody."""
    bare = without(said, v.THOUSANDS, v.MILLIONS, v.CUMULATIVE)
    sizes = v.TOTALS | v.PEOPLE | {"population"}
    return bare == ("all",) or only(bare, sizes, v.FILLER, v.OFTEN_TOTALS - {"cases"})


def is_share(column: Column, said: Words | None = None) -> bool:
    is_headed = has(column.words if said is None else said, v.PERCENTS, v.SHARES - {"risk"})
    return column.kind == "percent" or (column.kind == "number" and is_headed)


def readings(headed: Headed) -> list[Roles]:
    """The readings that the headers allow. A lone one is plain."""
    if fractions := [each for each in headed if each.kind == "fraction"]:
        return [{"events": each, "total": each} for each in fractions]
    shares = [each for each, said in headed.items() if is_share(each, said)]
    counts = [each for each, said in headed.items() if each not in shares and not has(said, v.PER)]
    named = {each.name: each for each in counts}
    if {"n", "N"} <= named.keys():
        return [{"events": named["n"], "total": named["N"]}]

    numbers = [each for each in counts if each.kind == "number"]
    sizes = [each for each in numbers if names_a_size(headed[each]) or is_person_time(headed[each])]
    # A population is the total only where nothing else is.
    sizes = [each for each in sizes if not has(headed[each], v.POPULATIONS)] or sizes
    counts = [each for each in counts if each in sizes or not has(headed[each], v.POPULATIONS)]
    if pairs := [(yes, no) for yes, no in permutations(counts, 2) if negates(headed[no], headed[yes])]:
        return [{"events": yes, "non_events": no} for yes, no in pairs]

    rest = [each for each in counts if each not in sizes]
    if len(sizes) > 1 and not rest and not shares:  # as with "Enrolled" and "Served"
        rest = sizes
    if not sizes:
        often = [each for each in rest if only(headed[each], v.OFTEN_TOTALS, v.FILLER, v.TOTALS, v.PEOPLE)]
        largest = [total for total in often if all(always(float.__le__, each, total) for each in rest)]
        sizes = largest[:1] if len(rest) > 1 or shares else []
        rest = [each for each in rest if each not in sizes]
    # The pairs of counts that a printed percent was worked out from
    if fitting := [
        {"events": part, "total": whole}
        for part, whole in product(rest[:_MOST_PAIRED], (sizes or rest)[:_MOST_PAIRED])
        if part is not whole and any(always(_is_percent_of, part, whole, share) for share in shares[:4])
    ]:
        return fitting
    # A percent that no count explains may be the outcome, unless a count plainly is.
    if any(names_an_outcome(headed[each]) or has(headed[each], v.EVENTS) for each in rest):
        shares = []
    elif rest:
        shares = [each for each in shares if not has(headed[each], v.PER, v.TRAITS)]
    return [
        *({"events": events, "total": total} for events in rest for total in sizes if events is not total),
        *({"percent": share, "total": total} for share in shares for total in sizes),
    ]


def _is_percent_of(part: float, whole: float, share: float) -> bool:
    """It may be written as a percent or as a proportion."""
    return whole > 0 and any(abs(100 * part / whole - each) < 0.51 for each in (share, 100 * share))


def possible_readings(headed: Headed) -> list[Roles]:
    """Every reading that the figures allow, for headers that tell nothing."""
    shares = [each for each, said in headed.items() if is_share(each, said)]
    pairs = list(permutations([each for each in headed if each.kind != "percent"][:6], 2))
    return [
        *({"events": part, "total": whole} for part, whole in pairs if always(float.__le__, part, whole)),
        *({"percent": share, "total": whole} for share in shares for whole in headed if whole not in shares),
        *({"events": yes, "non_events": no} for yes, no in pairs),
    ]


def sides_among(columns: Sequence[Column], read: Reader = readings) -> dict[str, Headed]:
    """Columns by the arm or the period that their headers name, where `read` makes sense of each set."""
    columns = [each for each in columns if each.is_headed][:_MOST_COLUMNS]
    fractions = [each for each in columns if each.kind == "fraction"]
    if len(fractions) > 1:
        return {each.name: {each: ()} for each in fractions}

    best: dict[str, Headed] = {}
    for step in (1, -1):  # the arm's name comes first, or last
        sides = {
            " ".join(name): own
            for name, own in _by_name(columns, step).items()
            if read(own) and (name == ("enrolled",) or has(name, v.NEGATIONS) or not names_a_size(name))
        }
        is_plainer = comparison_among(list(sides)) and not comparison_among(list(best))
        if len(sides) > 1 and (len(sides) > len(best) or is_plainer):
            best = sides
    if best:
        return best

    # The headers need not match, if each has a word for its arm.
    worded: dict[str, Headed] = {"program": {}, "comparison": {}}
    for column in (each for each in columns if has(each.words, v.COMPARISON, v.PROGRAM)):
        side = "comparison" if has(column.words, v.COMPARISON, v.NEGATIONS - {"no"}) else "program"
        worded[side][column] = without(column.words, v.COMPARISON, v.PROGRAM, {"fully"})
    return worded if all(map(read, worded.values())) else {}


def _by_name(columns: Sequence[Column], step: int) -> dict[Words, Headed]:
    """Each header cut into a name, and an ending that it shares with another. A `step` of -1 reverses it."""
    headers = {each: each.words[::step] for each in columns}
    endings: dict[Words, Headed] = {}
    for column, own in headers.items():
        others = [said for each, said in headers.items() if each is not column]
        others = [each for each in others if _names_another_arm(own, each)] or others
        for cut in range(1, len(own)):
            ending = own[cut:]
            if any(each[-len(ending) :] == ending and len(each) > len(ending) for each in others):
                endings.setdefault(own[:cut], {})[column] = ending
                break
    found = {}
    for start, side in endings.items():
        # What all of a side's endings begin with belongs to its name: "Text reminder", "No reminder".
        word_by_word = zip(*(each[:-1] for each in side.values()), strict=False)
        shared = tuple(own[0] for own in takewhile(lambda own: len(set(own)) == 1 < len(own), word_by_word))
        found[(start + shared)[::step]] = {each: said[len(shared) :][::step] for each, said in side.items()}
    return found


def _names_another_arm(one: Words, other: Words) -> bool:
    differs_in_second_word = len(one) > 2 and one[1:2] != other[1:2] and one[2:] == other[2:]
    return one[:1] != other[:1] or len(one) != len(other) or differs_in_second_word
