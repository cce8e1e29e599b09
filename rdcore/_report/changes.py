"""What newer data changed, as rows of a table."""

from rdcore._analysis import analyze
from rdcore._report.build import build_document
from rdcore._report.catalogue import capitalized, catalogue
from rdcore._report.document import Exhibit, KeyNumbers, TableBlock, bracketed
from rdcore._report.notices import study_echo
from rdcore._report.reading import date_in_words, filters_in_words
from rdcore._study import Study
from rdcore._study.new_data import arm_labels

_MOST_NAMES, _MOST_DIFFERENCES = 6, 12
_SECTIONS_OF_FIGURES = ("counts", "key-numbers", "money-numbers", "comparisons", "groups", "breakdown")
_RANDOM = {"randomized": "yes", "observational": "no", "completers": "no", "unknown": "not sure"}
_BRIEF_DATE, _TYPED_COMPARISON = "Date on the brief, as typed", "Comparison, as typed"
_WANTED = {True: "more of the outcome", False: "less of the outcome", None: "not said"}


def _listed(names: list[str]) -> str:
    more = f" and {len(names) - _MOST_NAMES:,} more" if len(names) > _MOST_NAMES else ""
    return ", ".join(names[:_MOST_NAMES]) + more


def _levels(study: Study) -> list[str]:
    """The names of the groups, and of the levels of each breakdown."""
    breakdowns = [each for outcome in study.evidence.counted for each in outcome.breakdowns]
    names = [each.name for each in study.evidence.groups]
    names += [level.name for each in breakdowns for level in each.levels]
    return list(dict.fromkeys(filter(None, names)))


def _facts(study: Study, other: Study) -> dict[str, str]:
    recipe, assumptions, english = study.recipe, study.assumptions, catalogue("en")
    numbers, took_part = build_document(analyze(study)).numbers(), assumptions.took_part
    window, start, as_of, *_ = (*next(iter(recipe.names("window")), ()), "", "", "")
    filters = [name for names in recipe.names("filtered") for name in names]
    first = list(study.evidence.counted)[:1]
    allowed_for = [name for outcome in first for each in outcome.adjusted[:1] for name in each.columns]
    breakdowns = [each.column for outcome in first for each in outcome.breakdowns if not each.is_unasked]
    date, their_levels = study.wording.branding.date, set(_levels(other))
    *programs, comparison = arm_labels(study) if recipe.names("arms") else ("", "")
    # The values, or the rule, by which a person has the outcome. Order and capitals change nothing.
    events = (sorted(names[1:], key=str.casefold) for names in recipe.names("event"))
    return {
        "Counted": study_echo(study),
        "Difference": numbers[0].text if numbers else "",
        "Took part in the study": f"{took_part.program * 100:g}% of those offered" if took_part else "",
        "Random assignment": _RANDOM[assumptions.design],
        "As of": date_in_words(english, as_of),
        "Window": f"{window} from {start}" if window else recipe.window,
        "Rows in use": _listed(filters_in_words(english, filters)),
        "Allowed for": _listed(allowed_for),
        "Breakdowns": _listed(breakdowns),
        # The manager typed these two, and newer data do not bring them up to date.
        _BRIEF_DATE: english.date(date) if date else "",
        _TYPED_COMPARISON: "".join(dict(recipe.reading).get("comparison_counts", ())),
        "Wanted": _WANTED[assumptions.goals[assumptions.headline_outcome].wanted],
        "The names in the brief": _listed(list(filter(None, study.wording.arm_names))),
        "The program, in the file": _listed(programs),
        "The comparison, in the file": comparison,
        "The outcome, in the file": _listed([each.label for each in study.evidence.outcomes]),
        "Counted as the outcome": "; ".join(map(_listed, events)),
        "Groups in one but not the other": _listed([x for x in _levels(study) if x not in their_levels]),
    }


def changes_between(before: Study, now: Study) -> tuple[tuple[str, str, str], ...]:
    """What, before and now, for the size, the difference, any filter, and whatever else differs."""
    old, new = _facts(before, now), _facts(now, before)
    always = ("Counted", "Difference", "As of", "Rows in use", "Allowed for", _BRIEF_DATE, _TYPED_COMPARISON)
    changed = {name for name in old if old[name].casefold() != new[name].casefold()}
    shown = [name for name in old if name in changed or (name in always and old[name])]
    return tuple((name, old[name] or "none", new[name] or "none") for name in shown)


def _printed_figures(study: Study) -> dict[str, str]:
    """The key numbers and the rows of the tables of counts, each under its label."""
    found: dict[str, str] = {}
    for block in build_document(analyze(study)).blocks(_SECTIONS_OF_FIGURES):
        table = block.table if isinstance(block, Exhibit) else block
        if isinstance(block, KeyNumbers):
            found |= {capitalized(each.label): each.value + bracketed(each.span) for each in block.numbers}
        elif isinstance(table, TableBlock):
            found |= {label: "; ".join(cells) for label, *cells in table.rows}
    return found


def differences_between(page: Study, study: Study) -> list[tuple[str, str, str]]:
    """What, on the page and in the study, for whatever differs. Of many figures, only the first."""
    old, new = _printed_figures(page), _printed_figures(study)
    figures = [(label, old.get(label, "none"), new.get(label, "none")) for label in old | new]
    rows = [row for row in (*changes_between(page, study), *figures) if row[1] != row[2]]
    return rows[:_MOST_DIFFERENCES]
