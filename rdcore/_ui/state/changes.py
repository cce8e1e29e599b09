"""What newer data changed, as rows of a table."""

from rdcore._analysis import analyze
from rdcore._report import build_document, study_echo
from rdcore._report.document import KeyNumbers
from rdcore._study import Study
from rdcore._study.new_data import arm_labels

_MOST_NAMES = 6
_RANDOM = {"randomized": "yes", "observational": "no", "unknown": "not sure"}


def _listed(names: list[str]) -> str:
    more = f" and {len(names) - _MOST_NAMES:,} more" if len(names) > _MOST_NAMES else ""
    return ", ".join(names[:_MOST_NAMES]) + more


def filters_of(study: Study) -> tuple[str, ...]:
    """The filters that the study's rows passed."""
    return tuple(name for names in study.recipe.names("filtered") for name in names)


def filter_in_words(where: str) -> str:
    """A filter as it reads on screen."""
    sign, verb = ("!=", " is not ") if "!=" in where else ("=", " is ")
    return where.replace(sign, verb, 1).replace(" is *", ": all")


def _difference(study: Study) -> str:
    blocks = build_document(analyze(study)).blocks(["key-numbers"])
    return next((block.numbers[0].text for block in blocks if isinstance(block, KeyNumbers)), "")


def _groups_only_in(study: Study, other: Study) -> str:
    theirs = {group.name for group in other.evidence.groups}
    return _listed([group.name for group in study.evidence.groups if group.name and group.name not in theirs])


def _took_part(study: Study) -> str:
    took_part = study.assumptions.took_part
    return f"{took_part.program * 100:g}% of those offered" if took_part else ""


def _facts(study: Study, other: Study) -> dict[str, str]:
    *programs, comparison = arm_labels(study) if study.recipe.names("arms") else ("", "")
    return {
        "Counted": study_echo(study),
        "Difference": _difference(study),
        "Took part in the study": _took_part(study),
        "Random assignment": _RANDOM[study.assumptions.design],
        "Rows in use": _listed(list(map(filter_in_words, filters_of(study)))),
        "The names in the brief": _listed(list(filter(None, study.wording.arm_names))),
        "The program, in the file": _listed(programs),
        "The comparison, in the file": comparison,
        "The outcome, in the file": _listed([each.label for each in study.evidence.outcomes]),
        "Groups in one but not the other": _groups_only_in(study, other),
    }


def changes_between(before: Study, now: Study) -> tuple[tuple[str, str, str], ...]:
    """What, before and now, for the size, the difference, any filter, and whatever else differs."""
    old, new = _facts(before, now), _facts(now, before)
    always = ("Counted", "Difference", "Rows in use")
    shown = [name for name in old if old[name] != new[name] or (name in always and old[name])]
    return tuple((name, old[name] or "none", new[name] or "none") for name in shown)
