"""The budget's tables: by fiscal year, by payer, and beside other options."""

from collections.abc import Callable

from rdcore._analysis.results import Budget, Line, Projection
from rdcore._report import fiscal, money, rounding, scale
from rdcore._report.catalogue import capitalized
from rdcore._report.document import Section, Sentence, TableBlock, bracketed, joined, paragraph, section
from rdcore._report.fiscal import Amounts
from rdcore._report.words import Words

_Columns = dict[str, Callable[[Line], str]]  # each heading's key, and its cell
_NOTHING = "–"
_COUNTED = ("served_header", "cases_header")  # the columns that hold no money


def laid_out(words: Words) -> Budget | None:
    """The budget, where it has more to say than page 1."""
    return words.at_scale.budget if words.scenario.budget_settings else None


def plain(words: Words) -> Budget | None:
    """The budget of a plan that only repeats itself each year. The brief has no page for it."""
    return None if words.scenario.budget_settings else words.at_scale.budget


def over_years(words: Words) -> Budget | None:
    return plain(words) if (words.scenario.years or 1) > 1 else None


def has_cases(words: Words) -> bool:
    projection = words.at_scale.projection
    return projection is not None and scale.can_project(words, projection)


def has_worth(words: Words) -> bool:
    return has_cases(words) and money.has_worth(words, words.at_scale.money)


def is_open(words: Words) -> bool:
    """Whether the range must stand in for each figure."""
    projection = words.at_scale.projection
    return projection is not None and scale.could_go_either_way(words, projection)


def _cases(words: Words, line: Line) -> str:
    if line.gain is None or not line.served:
        return _NOTHING
    if line.gain.value and all(abs(each) < 1 for each in line.gain.ends):
        return words.phrase("less_than_one")
    most = float("inf") if words.finding.kind.has_person_time else line.served
    change = rounding.people(line.gain.scaled(1 if words.situation.wanted else -1), -most, most)
    if is_open(words):
        return words.span(change.span)
    return words.gap(change.value) + bracketed(words.limits(change, bare=True))


def _worth_columns(words: Words, amounts: Amounts, budget: Budget) -> _Columns:
    if is_open(words):
        return {
            "avoided_column.span": lambda line: amounts.span(line.avoided) if line.avoided else _NOTHING,
            "net_column.span": amounts.net_or_span,
        }
    whole = budget.all_told.avoided
    form, sign = ("lost", -1) if whole and whole.value < 0 else ("gained", 1)
    columns: _Columns = {
        f"avoided_column.{form}": lambda line: amounts.avoided(line, sign),
        "net_column.value": amounts.net,
    }
    if whole and whole.limits:
        columns["net_column.limits"] = lambda line: amounts.net_span(line) or _NOTHING
    return columns


def year_table(words: Words, budget: Budget) -> TableBlock:
    amounts, worth = Amounts(words, budget), has_worth(words)
    columns: _Columns = {
        "served_header": lambda line: words.whole_number(line.served) if line.served else _NOTHING,
        "cost_header": amounts.cost,
    }
    if worth:
        columns |= _worth_columns(words, amounts, budget)
    if has_cases(words):  # last, so that a phone shows the money without scrolling
        columns["cases_header"] = lambda line: _cases(words, line)
    sums = fiscal.sums(words, budget, has_worth=worth)
    lines = [*fiscal.periods(words, budget), *sums]
    unit = f", {amounts.name}" if amounts.name else ""
    header = (words.say(key) + ("" if key in _COUNTED else unit) for key in columns)
    return TableBlock(
        title=words.say("year_table_title"),
        header=(words.say("year_header"), *header),
        rows=tuple((label, *(cell(line) for cell in columns.values())) for label, line in lines),
        totals=len(sums),
        of_figures=True,
    )


def by_year(words: Words, budget: Budget | None) -> Section | None:
    """The table, under the page's one statement of what its figures suppose."""
    projection = words.at_scale.projection
    if budget is None or projection is None:
        return None
    lead = [money.cost_sentence(words, projection), money.one_time_cost(words, projection, is_detail=True)]
    if not has_cases(words):
        lead.append(scale.why_no_projection(words, projection))
    elif not words.situation.shows_cause:
        lead.append(words.say("budget_supposes", given=words.given_in_full))
    if has_cases(words) and is_open(words):
        lead.append(words.say("budget_open"))
    return section(paragraph(*map(Sentence, lead)), year_table(words, budget))


def by_payer(words: Words) -> Section | None:
    """Each payer's cost by year, which is what it must appropriate, and then its net by year."""
    budget, payers = words.at_scale.budget, words.scenario.payers
    if budget is None or not payers:
        return None
    amounts, worth = Amounts(words, budget), has_worth(words)
    periods, is_long = fiscal.periods(words, budget), len(budget.years) > 1
    whole = words.say("payer_years") if is_long else periods[0][0]

    def row(label: str, line: Line, cell: Callable[[Line], str]) -> tuple[str, ...]:
        return label, *(cell(line.borne_by(each)) or _NOTHING for each in payers)

    def named(key: str, period: str = whole) -> str:
        return words.say("payer_row", name=words.say(key), period=period)

    years = [row(named("cost_header", name), line, amounts.cost) for name, line in periods]
    totals = [row(named("cost_header"), budget.total, amounts.cost)] if is_long else []
    if worth:  # what each avoids in the plan's years, and its net in those and in all
        columns = _worth_columns(words, amounts, budget)
        net = amounts.net_or_span if is_open(words) else amounts.net
        limits = columns.pop("net_column.limits", None)
        totals += [row(named(key), budget.total, cell) for key, cell in columns.items()]
        if words.scenario.share_saved_later:
            totals.append(row(words.say("payer_net_later"), budget.all_told, net))
        if limits:
            totals.append(row(words.say("payer_net_range"), budget.all_told, limits))
        years += [row(words.say("payer_net", period=name), line, net) for name, line in periods if is_long]
    table = TableBlock(
        title=words.say("payers_title.net" if worth else "payers_title.cost") + bracketed(amounts.name),
        header=(words.say("payer_header"), *(words.labels.shown(each.name) for each in payers)),
        rows=(*years, *totals),
        totals=len(totals),
        of_figures=True,
    )
    said = [words.say("payers_suppose") if worth and not words.situation.shows_cause else ""]
    for each in payers:
        cost, share = (words.percent(round(own, 4)) for own in (each.cost_share, each.saving_share))
        key = "payer_shares.both" if worth else "payer_shares.cost"
        said.append(words.say(key, name=words.labels.short(each.name), cost=cost, share=share))
    return section(table, joined(said))


def _option_cells(words: Words, projection: Projection, spend: float | None) -> dict[str, str]:
    served = words.whole_number(projection.served)
    is_capped = spend is not None and not projection.is_set_by_spending
    limit = "spend_row_before_fixed" if projection.has_overhead else "spend_row"
    cells = {
        limit: _NOTHING if spend is None else words.price(spend),
        "served_row": words.say("all_who_would", served=served) if is_capped else served,
        "cost_row": words.cost(projection.money.cost or 0),
    }
    if not scale.can_project(words, projection):
        return cells
    change, net = scale.rounded_change(words, projection), projection.money.net
    either_way = scale.could_go_either_way(words, projection)
    cells["cases_header"] = words.span(change.span) if either_way else words.gap_and_span(change)
    if net and money.has_worth(words, projection.money):
        shown = money.net_ends(words, net) if either_way else money.net_cell(words, projection.money)
        cells["net_header_later" if projection.by_last_year else "net_header"] = capitalized(shown)
    return cells


def has_options(words: Words) -> bool:
    return any(each.budget for each in words.at_scale.options)


def options(words: Words) -> Section | None:
    """The plan and its options, side by side."""
    if not has_options(words):
        return None
    plans = [(words.say("main_plan"), words.at_scale.projection, words.scenario.spend)]
    for each in words.at_scale.options:
        plans.append((words.labels.shown(each.option.name), each.projection, each.option.spend))
    columns = [(name, _option_cells(words, found, spend)) for name, found, spend in plans if found]
    keys = dict.fromkeys(key for _, cells in columns for key in cells)
    blank = words.say("no_figure")
    table = TableBlock(
        title=words.say("options_title"),
        header=(words.say("option_header"), *(name for name, _ in columns)),
        rows=tuple((words.say(key), *(cells.get(key, blank) for _, cells in columns)) for key in keys),
        of_figures=True,
    )
    # With no main plan there is no table of years to say it in full.
    given = words.slots["given"] if words.at_scale.budget else words.given_in_full
    return section(table, given and words.say("options_suppose", given=given))
