"""The table in a file: its sheets, its header, its notes, and whatever is laid out for the eye."""

import re
from functools import partial

import polars as pl

from rdcore._errors import in_rows, listed
from rdcore._read.sheet import ROW, Sheet
from rdcore._recipe.column import Column
from rdcore._recipe.labels import key, words, yes_or_no
from rdcore._recipe.recipe import BY_PERIOD, row_numbers
from rdcore._recipe.table import FATE, IS_LEFT, Table
from rdcore._suggest import vocabulary as v
from rdcore._suggest.columns import different_rows
from rdcore._suggest.draft import Answer, Doubt, Draft, choosing
from rdcore._suggest.header_rows import header_of, headers_over_data
from rdcore._suggest.identity import NUMBER_OR_NAME, likeness_to_ids
from rdcore._suggest.notes import SHORT_TABLE, notes_and_headings
from rdcore._suggest.series import has_period_columns
from rdcore._suggest.wording import comparison_among, is_total, names_arms, negates

# Rows are judged on the sheet as it stands, whatever the user has since changed or left out.
_AS_IT_STANDS = dict.fromkeys(("fill_down", "turn", "hidden_rows"))
_CUT_SHORT = re.compile(
    r"(?i)\b(first|top|limited to|primer[ao]s) [\d,.]+ (rows|records|results|filas|registros)|truncat"
)


def find_table(draft: Draft) -> None:
    choose_sheets(draft)
    file = draft.file
    plain = file.own_table(draft.recipe.changed(_AS_IT_STANDS))
    notes, headings = file.kept("notes", plain, partial(notes_and_headings, plain))
    kept = set(row_numbers(draft.recipe.keep_row, "keep_row"))
    draft.fill(note_rows=sorted(set(notes) - kept), heading_rows=sorted(set(headings) - kept))

    table = file.own_table(draft.recipe.changed(_AS_IT_STANDS))
    if not draft.recipe.fill_down:
        draft.fill(fill_down=file.kept("once", table, partial(_written_once, table, draft.sheets[0])))
    if not draft.given.fill_down:
        _ask_about_later_rows(draft, table)
    _doubt_if_cut_short(draft, table)
    _ask_about_second_table(draft, table)
    if draft.recipe.turn is None:
        draft.fill(turn=BY_PERIOD if has_period_columns(draft) else _column_to_turn(draft))
    _ask_about_hidden_rows(draft, table)


def choose_sheets(draft: Draft) -> None:
    sheets = draft.file.sheets(draft.recipe)
    if len(sheets) > 1:
        others = set(map(key, draft.recipe.named("add", "join")))
        free = [each for each in sheets if not (each.declared.is_hidden or key(each.declared.name) in others)]
        _choose_among_sheets(draft, free or sheets)
        draft.fill(sheet=[each.declared.name for each in draft.sheets])
    draft.fill(seen_sheets=[each.declared.name for each in sheets if len(sheets) > 1])
    chosen = draft.sheets
    if not draft.recipe.header_row:
        draft.fill(header_row=[draft.file.kept("header", each, partial(header_of, each)) for each in chosen])


def _choose_among_sheets(draft: Draft, sheets: list[Sheet]) -> None:
    tables = {
        each.declared.name: headers
        for each in sheets
        if (headers := draft.file.kept("headers", each, partial(headers_over_data, each)))
    }
    chosen, seen = draft.recipe.named("sheet"), draft.recipe.seen_sheets
    alike = [name for name, headers in tables.items() if headers == tables.get(next(iter(chosen or tables)))]
    if chosen:
        if seen and (added := [name for name in alike if name not in (*seen, *chosen)]):
            said = f"The file now has a sheet {listed(added)}, with the same columns."
            yes = Answer("Yes, read them together", {"sheet": [*chosen, *added]})
            no = Answer("No, leave it out", {"sheet": chosen, "seen_sheets": ()})
            draft.ask(f"{said} Should it be read too?", [yes, no])
    elif len(tables) > 1:
        answers = choosing("sheet", tables)
        if len(alike) > 1:
            answers.insert(0, Answer(f"These together: {', '.join(alike)}", {"sheet": alike}))
        draft.ask("Which sheet holds the data?", answers)
    else:
        fullest = max(sheets, key=lambda each: (bool(each.declared.problem), len(each.sample)))
        draft.fill(sheet=next(iter(tables), fullest.declared.name))


def _written_once(table: Table, sheet: Sheet) -> list[str]:
    """The columns whose labels are merged, or written only where they change."""
    columns = [each for each in table.columns if each.letter and each.kind not in ("date", "percent")]
    labels = [each for each in columns if not each.holds_figures]
    data = table.sample.filter(IS_LEFT)
    if len(data) <= SHORT_TABLE and any(each.blanks for each in labels):
        totals = {label for each in labels for label in each.examples if is_total(label)}
        data = data.filter(~pl.any_horizontal(pl.col(each.key).is_in(totals) for each in labels))
    found = []
    for column in (each for each in columns if each.blanks and len(data) and data[each.key][0]):
        is_merged = any(
            each.left == each.right == int(column.key) and each.bottom > each.top >= data[ROW][0]
            for each in sheet.declared.merged
        )
        before = table.columns[: table.columns.index(column)]
        is_leading = not any(each.holds_figures and not each.is_yes_no for each in before)
        if is_merged or _blanks_mean_ditto(data, column, labels, is_leading=is_leading):
            found.append(column.name)
    return found


def _blanks_mean_ditto(data: pl.DataFrame, column: Column, labels: list[Column], *, is_leading: bool) -> bool:
    """`is_leading` says that no figures stand to the column's left."""
    cells, is_label = data[column.key], column in labels
    written = cells.filter(cells != "")
    if column.is_yes_no or not (is_label or is_leading) or not 1 < len(written) < len(cells):
        return False
    if (written == written.shift()).any():  # it is written again where it has not changed
        return False
    others = [each.key for each in labels if each is not column]
    filled = pl.col(column.key).replace("", None).forward_fill()
    tells_rows_apart = not data.select(*others, filled).is_duplicated().any()
    if 2 * len(written) <= len(cells) and cells[-1] == "":
        has_company = any(each.blanks for each in labels if each is not column)
        is_sparse = 4 * len(written) <= len(cells)
        if tells_rows_apart or (is_label and (has_company or is_sparse)):
            return True
    if not (tells_rows_apart and is_label and is_leading and others) or len(data) > SHORT_TABLE:
        return False
    # In blocks of unequal length, a label comes just where the other labels start over.
    starts_over_unmarked = data.filter(pl.col(column.key) == "").join(data.head(1), on=others).height
    return not starts_over_unmarked and data.select(others).is_duplicated().any()


def _doubt_if_cut_short(draft: Draft, table: Table) -> None:
    """A report server stops at so many rows, and says so in a title or a note."""
    remarks = table.sample.filter(pl.col(FATE).is_in(["title", "note"])).head(100)
    for row, *cells in remarks.drop(FATE).rows():
        if _CUT_SHORT.search(" ".join(cells)):
            said = f"{table.locate(row)} says that rows are missing. If so, export the file again, whole."
            draft.doubts.append(Doubt(said, weight="suggested"))
            return


def _ask_about_later_rows(draft: Draft, table: Table) -> None:
    """A report may give a person's ID and group on their first row alone."""
    first = next(each for each in table.columns if each.letter)
    is_later = first.cells == ""
    if likeness_to_ids(first) < NUMBER_OR_NAME or is_later[0] or 10 * is_later.sum() < len(is_later):
        return
    own = [each.name for each in table.columns if (each.cells.filter(is_later) == "").all() and each.distinct]
    if len(own) > 1 and not set(own) <= set(draft.recipe.fill_down):
        draft.suggest(
            f"In {in_rows(int(is_later.sum()))}, {listed(own)} are blank. Are those rows the person above?",
            Answer("Yes", {"fill_down": own}),
            Answer("No", {"fill_down": ""}),
        )


def _column_to_turn(draft: Draft) -> str | None:
    """Where the arms are columns of plain figures, the column whose labels say what each figure is."""
    table = draft.table
    figures = [each for each in table.columns[1:] if each.kind in ("number", "count_percent", "percent")]
    headers = [each.name for each in figures if not is_total(each.name)]
    labels = [each for each in table.columns if not each.holds_figures and each.kind != "blank"]
    roles = ("events", "percent", "count", "program_events", "program_percent", "outcome", "arm")
    is_named_unturned = any(map(table.find, draft.given.named(*roles)))
    if len(headers) < 2 or not labels or len(table.sample) > SHORT_TABLE or is_named_unturned:
        return None

    names, pivot = [re.sub(r"(?i)\s*[(\[]\s*n\s*=.*", "", each) for each in headers], labels[-1]
    # "Program graduates" and "Program students" are one arm's two figures.
    come_in_pairs = len(names) > 3 and len({words(name)[:1] for name in names}) < len(names)
    if come_in_pairs or any(map(_names_a_figure, names)):
        return None
    if different_rows(labels) < len(pivot.cells) or any(names_arms(each.labels) for each in labels):
        return None
    # Each group of a turned table has a row for each figure, where a list has one row for each person.
    if len(labels) > 1 and 2 * different_rows(labels[:-1]) > len(pivot.cells):
        return None
    said = list(map(words, pivot.labels))
    has_opposites = any(negates(one, other) for one in said for other in said)
    has_size_row = any(v.only(each, v.TOTALS | v.PEOPLE, v.FILLER, v.OFTEN_TOTALS) for each in said)
    # If both the rows and the columns are a pair of opposites, either could be the arms.
    are_arms = names_arms(names) or bool(comparison_among(names)) != has_opposites
    gives_sizes = has_opposites or has_size_row or names != headers
    return pivot.name if are_arms and gives_sizes else None


def _names_a_figure(header: str) -> bool:
    said = words(header)
    is_answer = yes_or_no(header) is not None
    return is_answer or v.has(said, v.TOTALS, v.PERCENTS, v.EVENTS) or v.only(said, v.PEOPLE)


def _ask_about_second_table(draft: Draft, table: Table) -> None:
    """A header that comes again, with other words over the figures, starts a table of something else."""
    columns = [each for each in table.columns if each.letter and each.is_headed]
    figures = [each for each in columns if each.holds_figures]
    if not figures or len(table.sample) > SHORT_TABLE or len(table.starts) > 1:
        return
    header = row_numbers(draft.recipe.header_row, "header_row")[-1]
    own = table.sample.filter(pl.col(ROW) == header)
    if not len(own):
        return
    same = {each: pl.col(each.key).str.to_lowercase() == own[each.key][0].lower() for each in columns}
    found = table.sample.filter(
        IS_LEFT | (pl.col(FATE) == "header"),
        pl.col(ROW) > header,
        ~pl.col(ROW).is_in(row_numbers(draft.recipe.skip_row, "skip_row")),
        pl.sum_horizontal(same[each] & (pl.col(each.key) != "") for each in columns) > 1,
        pl.any_horizontal(~same[each] & pl.col(each.key).str.contains(r"\p{L}") for each in figures),
    )
    if len(found):
        row, last = found[ROW][0], table.sample[ROW][-1]
        answers = [
            Answer("The first", {"skip_row": f"{row}-{last}"}),
            Answer("The second", {"header_row": str(row)}),
            Answer("Both, since their columns mean the same", {"skip_row": str(row)}),
        ]
        said = f"{table.locate(row)} starts a second table, with other headers."
        draft.ask(f"{said} Which should be read?", answers)


def _ask_about_hidden_rows(draft: Draft, table: Table) -> None:
    starts = zip(draft.sheets, table.starts.values(), strict=True)
    hidden = [start + row for sheet, start in starts for row in sheet.declared.hidden_rows]
    rows = table.sample.filter(IS_LEFT, pl.col(ROW).is_in(hidden))[ROW]
    if draft.recipe.hidden_rows is None and len(rows):
        first = table.locate(rows[0])
        first = first[0].lower() + first[1:]
        said = f"The sheet has {len(rows):,} hidden or filtered rows, starting at {first}."
        no = Answer("No, only the rows that show", {"hidden_rows": "skip"})
        yes = Answer("Yes, count every row", {"hidden_rows": "count"})
        draft.leave_open(f"{said} Should they count?", [no, yes])
