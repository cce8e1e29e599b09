"""Steps that change the list of districts. Each takes a Work and returns the next."""

from dataclasses import replace

from rdcore._errors import InputError
from rdcore._study import MAX_DISTRICTS, District, Study
from rdcore._study.scenario import Listed
from rdcore._ui.state.work import ListedDistricts, Work

LONGEST_PASTE = 100_000


def saved_in(study: Study) -> ListedDistricts | None:
    if study.listed is None:
        return None
    from rdcore._suggest.districts import saved_list  # the reader is slow to load

    found = saved_list(study)
    assert found
    rows, subject = study.listed.rows, study.listed.subject
    return ListedDistricts(rows=rows, subject=subject, reading=found.reading, warnings=found.warnings)


def to_save(work: Work) -> Study:
    """The study with its list, if that could be read."""
    assert work.study
    listed = work.districts
    kept = Listed(rows=listed.rows, subject=listed.subject) if listed and listed.rows else None
    return replace(work.study, listed=kept)


def _read(work: Work, data: bytes, listed: ListedDistricts) -> Work:
    """Even a list that cannot be used replaces the last, so that no pages come from the wrong one."""
    from rdcore._suggest.districts import read_for

    assert work.study
    try:
        found = read_for(work.study, data)
    except InputError as error:
        return replace(work, districts=replace(listed, problem=str(error)))
    listed = replace(listed, rows=found.districts, subject=work.study.rate_subject)
    return replace(work, districts=replace(listed, reading=found.reading, warnings=found.warnings))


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
    return listed.subject != study.rate_subject and any(each.usual_rate is not None for each in listed.rows)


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
