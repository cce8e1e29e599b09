"""Steps that change the list of districts. Each takes a Work and returns the next."""

from dataclasses import replace

from rdcore._analysis.districts import MAX_DISTRICTS
from rdcore._errors import InputError
from rdcore._intake.district_list import read_districts
from rdcore._study import District, Study
from rdcore._ui.state.work import ListedDistricts, Work

LONGEST_PASTE = 100_000


def _subject(study: Study) -> str:
    """What the list's usual rates are rates of."""
    outcome, assumptions = study.headline_outcome, study.assumptions
    return str(
        (assumptions.headline_outcome, outcome.label, outcome.kind.has_person_time, assumptions.exposure)
    )


def _read(work: Work, data: bytes, listed: ListedDistricts) -> Work:
    """Even a list that cannot be used replaces the last, so that no pages come from the wrong one."""
    assert work.study
    try:
        found = read_districts(
            data, MAX_DISTRICTS, person_time=work.study.headline_outcome.kind.has_person_time
        )
    except InputError as error:
        return replace(work, districts=replace(listed, problem=str(error)))
    read = replace(listed, rows=found.districts, reading=found.reading, subject=_subject(work.study))
    return replace(work, districts=read)


def with_upload(work: Work, name: str, data: bytes) -> Work:
    return _read(work, data, ListedDistricts(name=name))


def with_paste(work: Work, text: str) -> Work:
    if work.study is None or text == (work.districts.pasted if work.districts else ""):
        return work
    if not text.strip():
        return replace(work, districts=None)
    if len(text) > LONGEST_PASTE:
        problem = f"That is too long for a list of up to {MAX_DISTRICTS} districts."
        return replace(work, districts=ListedDistricts(problem=problem))
    return _read(work, text.encode("utf-8", "replace"), ListedDistricts(pasted=text))


def rates_are_stale(listed: ListedDistricts, study: Study) -> bool:
    """Whether the list's rates were given for an outcome that no longer leads."""
    return listed.subject != _subject(study) and any(each.usual_rate is not None for each in listed.rows)


def districts_for(listed: ListedDistricts, study: Study) -> list[District]:
    """The list as it applies to the study now.

    Raises:
        InputError: The list could not be read.
    """
    if listed.problem:
        raise InputError(listed.problem)
    if rates_are_stale(listed, study):
        return [replace(each, usual_rate=None) for each in listed.rows]
    return list(listed.rows)
