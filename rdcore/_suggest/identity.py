"""Whether rows that share an ID, or a name, are one person."""

from collections.abc import Sequence
from functools import partial
from string import ascii_letters

import polars as pl

from rdcore._errors import listed, quoted
from rdcore._read.sheet import ROW
from rdcore._read.text import collected
from rdcore._recipe.column import Column
from rdcore._recipe.ids import PERSON, all_differ, id_key
from rdcore._recipe.persons import share_that_vary, with_persons, with_several_rows
from rdcore._recipe.table import IS_LEFT
from rdcore._suggest import vocabulary as v
from rdcore._suggest.draft import Answer, Draft
from rdcore._suggest.vocabulary import has, only
from rdcore._suggest.wording import is_place

# How like a person's ID a column is
_CODES, NUMBER_OR_NAME, PLAIN_ID, OWN_ID = 1, 2, 3, 4
_FEWEST_CODES = 15
_MOST_WAVES = 6
_FAMILIES = frozenset({"household", "family"})
_LASTING_TRAITS = v.BIRTHS | (v.ONE_EACH - {"cohort", "grade", "language"})


def _holds_names(column: Column) -> bool:
    return column.kind == "text" and only(column.words, v.NAMES | v.PERSON, {"full"})


def likeness_to_ids(column: Column) -> int:
    """4 for a person's own ID, 3 for any plain one, 2 for a file's number or a name, 1 for long codes."""
    said = column.words
    if column.kind not in ("text", "number") or has(said, v.SHARED, v.PRIVATE) or column.distinct < 3:
        return 0
    is_amount = has(said, v.PEOPLE | {"of"})  # as in "Number of clients"
    numbers_a_person = has(said, v.PERSON) and has(said[-1:] + said[:1], v.IDS) and not is_amount
    if numbers_a_person or has(said, v.PERSON_IDS):
        return OWN_ID
    is_varied = 20 * column.distinct > len(column.cells) - column.blanks or column.distinct > 200
    if not is_varied or (is_place(column) and "study" not in said):
        return 0
    if said[-1:] == ("id",) and only(said, v.IDS, {"record", "study", "unique", "case"}):
        return PLAIN_ID
    if column.distinct < _FEWEST_CODES:
        return 0
    is_long = all(len(value) > 3 for value in column.examples)
    if _holds_names(column) or (has(said[-1:], v.IDS) and (is_long or said[-1] == "id")):
        return NUMBER_OR_NAME
    are_alike = len(set(map(len, column.examples))) == 1 and all(map(str.isdigit, column.examples))
    is_code = column.kind == "text" or (is_long and are_alike)
    return _CODES if is_code and not has(said, v.TRAITS) else 0


def _repeats(draft: Draft, column: Column) -> bool:
    """Whether any ID comes twice. A long file's IDs are not held for this, only a number for each."""
    table, cell = draft.table, pl.col(column.key)
    if table.scan is None:
        return column.cells.to_frame().select(id_key(cell).drop_nulls().is_duplicated().any()).item() is True
    # Most IDs are a number after a few letters. If the numbers all differ, that is far quicker to see.
    sheet = draft.sheets[0]
    is_on_one_sheet = len(table.starts) == 1 and column.letter
    if sheet.scan is not None and is_on_one_sheet and all(each[-1].isdigit() for each in column.examples):
        after_letters = cell.cast(pl.String).str.strip_chars_start(ascii_letters)
        number = (cell if column.kind == "number" else after_letters).cast(pl.UInt64, strict=False)
        numbers = collected(sheet.scan.drop_nulls(column.key).select(number)).to_series()
        headers_and_notes = table.sample.filter(~IS_LEFT, cell != "", number.is_null())
        # A header that the format declares is not among the rows.
        if numbers.null_count() <= len(headers_and_notes) - sheet.declared.has_header and all_differ(numbers):
            return False
    keys = table.scan.filter(IS_LEFT).select(id_key(cell.str.strip_chars()).drop_nulls().hash())
    return not all_differ(collected(keys).to_series())


def _repeated(draft: Draft, names: list[str], others: Sequence[Column] = ()) -> pl.DataFrame:
    """The rows that share these columns with another row, in some `others`."""
    recipe = draft.recipe.changed({"id": names[0], "id_within": names[1:]})
    frame = draft.table.rows((each.name for each in others), each=True)
    return with_several_rows(with_persons(frame, draft.table, recipe).filter(IS_LEFT))


def _keeps_to_one_arm(arm: Column, column: Column) -> bool:
    """Whether its values mark people. Those shared by chance, such as postcodes, cross between the arms."""
    frame = pl.DataFrame({"id": column.cells, "arm": arm.cells.str.to_lowercase()})
    frame = frame.filter(pl.col("id") != "")
    several = frame.group_by("id").agg(pl.len(), pl.col("arm").n_unique()).filter(pl.col("len") > 1)
    # A few numbers are alike by chance, but codes that nearly all differ are not.
    fewest_repeats = 1 if column.kind == "text" and column.distinct > 0.9 * len(frame) else 5
    if len(frame) - column.distinct < fewest_repeats or len(frame) >= 30 * column.distinct:
        return False
    shares = frame["arm"].unique_counts() / len(frame)
    by_chance = 1 - float((shares * shares).sum())  # that two rows are in different arms
    return int((several["arm"] > 1).sum()) < 0.2 * by_chance * len(several)


def may_be_codes(column: Column) -> bool:
    """Whether a column could tell people apart, although its header does not say so."""
    if column.distinct < _FEWEST_CODES or is_place(column):
        return False
    if all("@" in each for each in column.examples):
        return not has(column.words, v.SHARED)
    is_known = has(column.words, v.TRAITS, v.SHARED, v.PRIVATE, v.DURING, v.PERIODS, *v.TIME_UNITS.values())
    return bool(likeness_to_ids(column)) or (all(map(str.isdecimal, column.examples)) and not is_known)


def _candidate(draft: Draft) -> tuple[list[str], bool]:
    """The columns that together may tell people apart and that repeat; and whether a better ID does not."""
    scores = {each: likeness_to_ids(each) for each in draft.free}
    best = max(scores.values(), default=0)
    names = [each.name for each in draft.free if _holds_names(each)]
    births = [each.name for each in draft.free if has(each.words, v.BIRTHS) and each.kind == "date"]
    if best < PLAIN_ID and names and len(names + births) > 1:
        together = names + births
        return together if len(_repeated(draft, together)) else [], False

    columns = [each for each, score in scores.items() if score == best >= NUMBER_OR_NAME]
    if not columns:  # where nobody has an ID of their own, a row may be a household
        columns = [each for each in scores if has(each.words, _FAMILIES) and has(each.words[-1:], v.IDS)]
    repeating = [each for each in columns if draft.file.kept("repeats", each, partial(_repeats, draft, each))]
    if repeating and (best >= PLAIN_ID or repeating == columns):
        return [repeating[0].name], False
    if best == OWN_ID:
        return [], False
    # A number that differs on every row may be a visit's, and so proves nothing about the people.
    if draft.recipe.arm:
        arm = draft.table[draft.recipe.arm]
        coded = [each for each in scores if may_be_codes(each) and _keeps_to_one_arm(arm, each)]
    else:
        coded = [each for each in scores if scores[each] == best == _CODES and _repeats(draft, each)]
    coded.sort(key=lambda each: each.distinct, reverse=True)
    return [each.name for each in coded[:1]], bool(columns)


def _wave_column(draft: Draft, names: list[str], traits: list[Column]) -> Column | None:
    """The column that tells a person's rows apart, as the waves of a survey do."""
    if draft.table.scan is not None:
        return None
    for column in draft.free:
        if column.name in names or column in traits or not 1 < column.distinct <= _MOST_WAVES:
            continue
        if not len(_repeated(draft, [*names, column.name])):
            return column
    return None


def _pair_periods(draft: Draft, column: Column, traits: list[Column]) -> None:
    """An ID that comes before and again after is one person, unless each period numbers its own people."""
    both = _repeated(draft, [column.name], traits)
    if draft.recipe.id or any(share_that_vary(both, each) > 0.1 for each in traits):
        return
    if column.words[-1:] == ("id",) or likeness_to_ids(column) == OWN_ID:
        draft.fill(id=column.name)
    else:
        draft.suggest(
            f"Is the same {quoted(column.name)} the same person, before and after?",
            Answer("Yes", {"id": column.name}),
            Answer("No, each period has its own people", {"id": ""}),
        )


def choose_id(draft: Draft) -> None:
    recipe, table = draft.recipe, draft.table
    names, has_better = _candidate(draft) if recipe.id is None else (recipe.named("id", "id_within"), False)
    if not names:
        return
    first, apart = table[names[0]], recipe.named("when", "measure")
    roles = draft.columns("arm", "cluster", "outcome", "start_date")
    others = [each for each in table.columns if each.name not in (*names, *apart) and each not in roles]
    roles, others = ([each for each in own if not table.join_holding(each.name)] for own in (roles, others))
    traits = [each for each in others if is_place(each) or has(each.words, _LASTING_TRAITS)]
    if recipe.id and not traits:
        return
    twice = _repeated(draft, names + apart, roles + traits)
    if not len(twice):
        if recipe.when and len(names) == 1 and likeness_to_ids(first) >= NUMBER_OR_NAME:
            _pair_periods(draft, first, traits)
        return
    merged = Answer("Count each person once", {"id": first.name, "id_within": names[1:] or ""})
    every = Answer("Count every row as a different person", {"id": ""})

    # Where each site numbers its own clients, one number is several people. A few people do move.
    telling = [each for each in traits if share_that_vary(twice, each) > (0.5 if is_place(each) else 0)]
    telling.sort(key=lambda each: not is_place(each))
    if telling and not recipe.id_within:
        other = telling[0].name
        label = f"No: the same {first.name} and {other} make one person"
        within = Answer(label, {"id": first.name, "id_within": [*names[1:], other]})
        question = f"Rows with the same {listed(names)} differ in {quoted(other)}. Are they the same person?"
        draft.suggest(question, within, merged._replace(label="Yes: count each person once"), every)
        return
    if recipe.id:
        return
    differing = [each for each in roles if share_that_vary(twice, each)]
    if not (differing or has_better) and len(names) == 1 and likeness_to_ids(first) >= PLAIN_ID:
        draft.fill(id=first.name)
        return

    # The row is named, and not its ID, which may be a person's name.
    question = f"{table.locate(twice[ROW][0])} has the same {listed(names)} as another. Are they one person?"
    spelt = twice.join(table.scanned(spelt=pl.col(first.key).str.strip_chars()), on=ROW)
    if spelt.n_unique([PERSON, "spelt"]) > twice[PERSON].n_unique():
        question += " IDs match whatever their case, marks or leading zeros."
    if differing:
        question += f" Such rows differ in {quoted(differing[0].name)}."
        question += " A person has the outcome if any of their rows does."
    picks = []
    if wave := _wave_column(draft, names, traits):
        for label in wave.labels:
            changes = {**merged.changes, "where": f"{wave.name}={label}"}
            picks.append(Answer(f"Use only the rows where {wave.name} is {label}", changes))
    # The outcome of one wave is not that of any, and nothing says which is meant.
    if has_better or (picks and differing):
        draft.leave_open(question, [merged, *picks, every])
    else:
        draft.suggest(question, merged, *picks, every)
