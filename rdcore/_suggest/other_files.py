"""The files that are added or joined: where each one's table lies, and how its columns meet the list's."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from pathlib import PurePath

import polars as pl

from rdcore._errors import InputError, quoted
from rdcore._recipe.apply import check_lines
from rdcore._recipe.coding import mapped
from rdcore._recipe.column import Column
from rdcore._recipe.file import File
from rdcore._recipe.ids import PERSON, id_key
from rdcore._recipe.labels import meaning
from rdcore._recipe.persons import with_persons
from rdcore._recipe.recipe import FIGURE_ROLES, Recipe, sheets_of
from rdcore._recipe.stacking import FILE, names_in
from rdcore._recipe.table import IS_LEFT, Table, sheet_named, spaceless
from rdcore._suggest import shape
from rdcore._suggest import vocabulary as v
from rdcore._suggest.columns import is_serial
from rdcore._suggest.count_rows import adding_up
from rdcore._suggest.draft import Answer, Doubt, Draft, Stuck
from rdcore._suggest.identity import OWN_ID, likeness_to_ids, may_be_codes
from rdcore._suggest.vocabulary import has

_MOSTLY = 0.9
# Where one list lacks such a column, its people would be counted wrongly and not merely left out.
_NEEDED_IN_EACH = (
    *("id", "id_within", "arm", "outcome", "start_date", "end_date", "death_date", "follow_up"),
    *("group", "cluster", "adjust_for", *FIGURE_ROLES),
)


def label_of(name: str) -> str:
    return PurePath(name).stem


def _found(draft: Draft, name: str, label: str) -> Recipe:
    """Where the table lies in another file, or on another sheet of this one."""
    file, recipe = draft.file.others.get(name), draft.recipe
    if file is None:
        try:
            sheet_named(draft.file.sheets(recipe), name)
        except InputError:
            raise InputError(f"There is no file or sheet {quoted(name)}. Check its name.") from None
    sheet = name if file is None else sheets_of(recipe, name)
    given = Recipe(label=label, hidden_rows=recipe.hidden_rows).changed({"sheet": sheet})
    own = Draft(file or draft.file, given, given)
    try:
        shape.find_table(own)
    except Stuck:
        question, answers, *_ = own.doubts.pop()
        if "sheet" not in answers[0].changes:
            raise InputError(f"In {quoted(label)}: {question} Give each its own sheet.") from None
        draft.ask(
            f"Which sheet of {quoted(name)} holds the data?",
            (
                Answer(said, {"sheet_of": [f"{name}={each}" for each in Recipe().changed(to).sheet]})
                for said, to in answers
            ),
        )
    except InputError as error:
        raise InputError(f"In {quoted(name)}: {error}") from None
    check_lines(own.table, own.table.sample)
    draft.doubts += (each._replace(question=f"In {quoted(label)}: {each.question}") for each in own.doubts)
    return own.recipe


def first_table(file: File, recipe: Recipe, name: str) -> Table | None:
    """The table in another file or sheet, if it can be found with no question."""
    draft = Draft(file, recipe, recipe)
    try:
        return file.others.get(name, file).own_table(_found(draft, name, name))
    except (InputError, Stuck):
        return None


def holds_more_people(table: Table, other: Table) -> bool:
    """Whether another table has much the same headers, or is a roster of IDs alone."""
    own, others = (
        {spaceless(each.name) for each in one.columns if each.letter and not one.join_holding(each.name)}
        for one in (table, other)
    )
    return len(others) == 1 or len(own & others) > max(1, 0.6 * min(len(own), len(others)))


def holds_everyone_and_more(table: Table, other: Table) -> bool:
    """Whether another table is like a list of everyone eligible: a row each, for these people and more."""
    for one, two in product(_could_be_ids(table)[:2], _could_be_ids(other)[:2]):
        is_longer = two.distinct >= _MOSTLY * len(two.cells) > 1.2 * one.distinct
        if is_longer and _shared(one, two) >= _MOSTLY * one.distinct:
            return True
    return False


def _labels(draft: Draft) -> Iterator[str]:
    """The first file's and then the others', no two alike."""
    recipe, seen = draft.recipe, set[str]()
    has_sheets = any(name not in draft.file.others for name in recipe.add)
    first = recipe.sheet[0] if has_sheets else recipe.label or "First file"
    others = (label_of(each) if each in draft.file.others else each for each in recipe.named("add", "join"))
    for label in (first, *others):
        while label.casefold() in seen:
            label += " (2)"
        seen.add(label.casefold())
        yield label


def find_tables(draft: Draft) -> None:
    recipe = draft.recipe
    if not recipe.named("add", "join"):
        return
    first, *labels = _labels(draft)
    names = recipe.named("add", "join")
    found = [_found(draft, name, label) for name, label in zip(names, labels, strict=True)]
    draft.fill(label=first, added=found[: len(recipe.add)])
    joined = found[len(recipe.add) :]
    if joined:
        tables = draft.file.other_tables(joined, recipe.join)
        _choose_ids(draft, tables)
        ask_about_lacking(draft)
        draft.fill(joined=joined)


def _shared(one: Column, other: Column) -> int:
    """How many IDs two columns have in common, among the cells that are held."""
    keys = id_key(pl.col("id")).drop_nulls().unique()
    own, others = (each.cells.to_frame("id").select(keys) for each in (one, other))
    return len(own.join(others, on="id"))


def _could_be_ids(table: Table) -> list[Column]:
    named = [each for each in table.columns if likeness_to_ids(each)]
    others = [each for each in table.columns if each.kind in ("text", "number") and each.distinct > 2]
    return list(dict.fromkeys([*named, *filter(may_be_codes, others)])) if named else others


def _likeness(one: Column, other: Column) -> float:
    """Two files' row numbers match each other well, and mean nothing unless they are headed as a person's."""
    own = likeness_to_ids(one)
    return 0.5 if is_serial(other) and max(own, likeness_to_ids(other)) < OWN_ID else own


def _choose_ids(draft: Draft, tables: Mapping[str, Table]) -> None:
    """For each joined file, the two columns that share the most IDs."""
    named = draft.recipe.join_id
    chosen = list(named * len(tables) if len(named) == 1 else (*named, *[""] * len(tables)))[: len(tables)]
    if draft.recipe.id == "":
        raise InputError("A file can be joined only by an ID. Choose the column that holds it.", field="id")
    for at, (label, other) in enumerate(tables.items()):
        table, given = draft.table, draft.recipe.id
        if len(named) == 1 < len(tables) and not other.find(chosen[at]):
            chosen[at] = ""  # one name serves the files that have it
        same = other.find(chosen[at] or given or "") if given else None
        if given and (same or chosen[at]):
            chosen[at] = same.name if same else chosen[at]
            continue
        mine = [table[given]] if given else _could_be_ids(table)
        theirs = [other[chosen[at]]] if chosen[at] else _could_be_ids(other)
        shared = {(one, two): _shared(one, two) for one in mine[:8] for two in theirs[:8]}
        most = max(shared.values(), default=0)
        likely = {pair: _likeness(*pair) for pair, count in shared.items() if 5 * count >= most}
        pairs = sorted(shared, key=lambda pair: (likely.get(pair, -1), shared[pair]), reverse=True)
        answers = [
            Answer(
                f"{one.name}, and its {two.name}",
                {"id": one.name, "join_id": [*chosen[:at], two.name, *chosen[at + 1 :]]},
            )
            for one, two in pairs
        ]
        question = f"Which columns hold the same IDs, in the list and in {quoted(label)}?"
        if not pairs:
            raise InputError(f"{quoted(label)} and the list have no columns of IDs to match on.", field="id")
        one, two = pairs[0]
        has_rival = sum(each >= likely[one, two] for each in likely.values()) > 1
        is_headed = likely[one, two] > 2 or (one.words[1:][-1:] == ("id",) and not is_serial(two))
        if spaceless(one.name) == spaceless(two.name) and is_headed and not has_rival:
            draft.fill(id=one.name)
        else:
            draft.suggest(question, *answers)
        chosen[at] = two.name
    draft.fill(join_id=chosen)


def _others_have_them(draft: Draft, name: str, lacking: Sequence[str]) -> bool:
    """Whether these lists' people are on another too, as a roster's are on the list of everyone eligible."""
    recipe, table = draft.recipe, draft.table
    if not recipe.id or name in recipe.named("id", "id_within", "arm"):
        return False
    rows = with_persons(table.rows([table.columns[0].name], each=True), table, recipe)
    is_own = pl.col(FILE).is_in(lacking)
    people = rows.filter(IS_LEFT).group_by(PERSON).agg(own=is_own.any(), found=(~is_own).any()).filter("own")
    # Someone with no start or trait is reported. Someone with no outcome would seem to have had no event.
    least = _MOSTLY if name in recipe.named("start_date", "group", "cluster", "adjust_for") else 1
    return people["found"].sum() >= least * len(people)


def ask_about_lacking(draft: Draft) -> None:
    """A column in use that one of the lists lacks may be there under another name."""
    recipe, lists = draft.recipe, draft.file.lists(draft.recipe)
    names = {label: names_in(table, recipe) for label, table in lists.items()}
    in_all = set.intersection(*map(set, names.values()))
    for name in recipe.named(*_NEEDED_IN_EACH):
        lacking = [label for label, own in names.items() if spaceless(name) not in own]
        if not 0 < len(lacking) < len(lists) or (name == recipe.arm and recipe.comparison == ""):
            continue
        said = f"{quoted(lacking[0])} has no column {quoted(name)}."
        spare = [each for key, each in names[lacking[0]].items() if key not in in_all]
        from_others = []
        if _others_have_them(draft, name, lacking):
            # A date of its own may be the same one, or the day of joining. Any other column can go unused.
            spare = [each for each in spare if each.kind == draft.table[name].kind == "date"]
            if not spare or f"={name}" in recipe.same_column:
                continue
            from_others = [Answer("None: take it from the other list", {"same_column": f"={name}"})]
        if not spare:
            raise InputError(
                f"{said} Its people cannot be counted without it, and not all are on another list under "
                "the same IDs. Add it, or mend the IDs."
            )
        draft.ask(
            f"{said} Which of its columns holds the same?",
            [*(Answer(each.name, {"same_column": f"{each.name}={name}"}) for each in spare), *from_others],
        )


def choose_id_of_lists(draft: Draft) -> None:
    """An eligible list usually holds the participants too, so several lists are matched by their IDs."""
    recipe, table = draft.recipe, draft.table
    if recipe.added and recipe.id is None and table.find(recipe.arm or "") is table.columns[0]:
        ids = [each for each in draft.free if likeness_to_ids(each) > 1]
        draft.fill(id=max(ids, key=likeness_to_ids).name if ids else None)
        if not ids:
            said = "The lists have no IDs, so anybody who is on two of them would be counted twice."
            draft.doubts.append(Doubt(said, weight="suggested"))


def ask_about_those_in_both(draft: Draft) -> None:
    recipe, table = draft.recipe, draft.table
    if not (recipe.added and recipe.id and recipe.arm) or recipe.in_both:
        return
    arm, programs = table[recipe.arm], set(map(meaning, recipe.program))
    compared = {*programs, meaning(recipe.comparison or "")}
    sides = {each: meaning(each) in programs for each in table.values(arm.name) if meaning(each) in compared}
    side = mapped(table.column(arm.name), sides.get, pl.Boolean)
    rows = with_persons(table.rows([arm.name], each=True), table, recipe).filter(IS_LEFT)
    if both := rows.filter(side).join(rows.filter(~side), on=PERSON, how="semi")[PERSON].n_unique():
        apart = {"id_within": [*recipe.named("id_within"), table.columns[0].name]}
        draft.ask(
            f"{both:,} of the people in the program {'is' if both == 1 else 'are'} in the comparison too, as "
            "where a list of everyone eligible includes the participants. How should they count?",
            [
                Answer("Once, as participants", {"in_both": "program"}),
                Answer("Leave them out", {"in_both": "skip"}),
                Answer("They are different people: each list has its own IDs", apart),
            ],
        )


def doubt_roster(draft: Draft) -> None:
    """A roster may list those who declined too, and say so in a column that the other lists lack."""
    recipe, lists = draft.recipe, draft.file.lists(draft.recipe)
    for label in (each for each in recipe.program if recipe.added and each in lists):
        for own in lists[label].columns:
            if has(own.words, v.STANDING) and 1 < own.distinct < 12 and own.name not in draft.filtered:
                question = f"Did everybody on {quoted(label)} take part, whatever their {quoted(own.name)}?"
                noes = (
                    Answer(f"No, leave out {each}", {"where": f"{own.name}!={each}"}) for each in own.labels
                )
                draft.suggest(question, adding_up(own, "Yes"), *noes)
