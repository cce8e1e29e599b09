"""Steps that bring counts in. Other data never touch the open study until the manager says what they are."""

from collections.abc import Mapping
from dataclasses import asdict, replace

from rdcore._errors import InputError
from rdcore._examples import EXAMPLES
from rdcore._report.changes import changes_between
from rdcore._study import Entry, Published, Study, assemble, study_of_published
from rdcore._study.edits import with_fields
from rdcore._study.new_data import after_edition, with_new_data
from rdcore._ui.state import example_list, steps
from rdcore._ui.state.typed_forms import FORMS, PUBLISHED
from rdcore._ui.state.work import PLAN, Intent, Source, Work


def needs_asking(work: Work) -> bool:
    """Whether there is a study that other data could either continue or replace."""
    if work.study is None or work.as_read is None:
        return False
    if example_list.is_open(work):
        return work.study != example_list.LISTS[work.reference].worded(work.as_read)
    example = EXAMPLES.get(work.reference) if work.origin == "example" else None
    return example is None or work.study != example.study(work.study.wording.language)


def is_typing_in(work: Work, form: str) -> bool:
    """Whether what is typed in a form goes straight into the open study."""
    return work.as_read is None or (work.origin, work.reference) == ("typed", form)


def _unfinished(form: str, problems: str = "") -> str:
    what, need, are = ("published result", "needs", "is") if form == PUBLISHED else ("counts", "need", "are")
    state = f"{need} fixing. {problems}" if problems else f"{are} not complete yet."
    return f"The {what} on the Data page {state}"


def _stand_in(form: str) -> Study:
    if form == PUBLISHED:
        return study_of_published(Published(measure="rr", value=1, low=0.5, high=2, usual_rate=0.5))
    entries = [
        Entry(arm, 1, 2, before=before, group=str(arm) if FORMS[form].kind == "clusters" else "")
        for arm in (0, 1)
        for before in (False, True)
    ]
    return assemble(entries, kind=FORMS[form].kind)


def awaiting_counts(work: Work, form: str) -> Work:
    """The work with stand-in counts if it has none, so that the questions can be answered first."""
    if work.study is None:
        study = _stand_in(form)
    elif work.as_read is None and bool(work.study.evidence.published) != (form == PUBLISHED):
        study = with_new_data(work.study, _stand_in(form), _stand_in(work.reference))  # other questions apply
    else:
        return work
    return replace(work, study=study, origin="typed", reference=form, unfinished=_unfinished(form))


def _continued(work: Work, data: Study, *, is_newer: bool) -> Work:
    """The work with new counts under its words and assumptions."""
    if work.study is None:
        return replace(work, study=data, as_read=data, unfinished="")
    if data == work.as_read:
        return replace(work, unfinished="")
    earlier = work.as_read or _stand_in(work.reference)
    study = with_new_data(work.study, data, earlier, is_newer=is_newer or work.as_read is None)
    if work.as_read is None:
        study = replace(study, earlier=())  # stand-in counts were never shared
    if work.as_read is None and len(data.evidence.outcomes) == 1 and not data.recipe.notes:
        study = with_fields(study, goals=work.study.assumptions.goals)  # answered for these very counts
    taken = replace(steps.without_entry(work, steps.COUNTS), as_read=data, unfinished="", changes=())
    return _with_clustering_of(work.study, steps.with_study(taken, study))


def _with_clustering_of(earlier: Study, work: Work) -> Work:
    """The work with the earlier clustering. If that does not fit the new counts, it is a refused entry."""
    assert work.study
    clustering = earlier.assumptions.clustering_for(work.study.headline_outcome.kind)
    entry = steps.entry_named(earlier, "clusters")
    if clustering is None or entry is None or work.study.assumptions.clustering:
        return work
    try:
        return replace(work, study=with_fields(work.study, clustering=clustering))
    except InputError:
        return work if "clusters" in work.refused else steps.with_entry(work, "clusters", entry.shown)


def _taken(work: Work, data: Study, intent: Intent) -> Work:
    """The work that other data lead to: the open study updated, or a new one that inherits nothing."""
    if intent != "newer" or work.study is None:
        return Work(study=data, as_read=data)
    newer = _continued(work, data, is_newer=True)
    assert newer.study
    changes = changes_between(work.study, newer.study) if work.as_read else ()
    on_plan = {name: text for name, text in work.typed.items() if name.startswith(PLAN)}
    return replace(newer, changes=changes, file=None, arriving=None, typed=on_plan)


def with_typed(work: Work, form: str, texts: Mapping[str, str]) -> Work:
    """The work with some of a form's fields retyped."""
    work = replace(work, typed={**work.typed, **texts})
    reading = FORMS[form].read(work.typed)
    if not is_typing_in(work, form):
        return take_typed(work, form, "new") if reading.study and not needs_asking(work) else work
    work = replace(awaiting_counts(work, form), reference=form)
    if reading.study:
        if work.arriving:  # there is now a study for it to continue or replace
            work = replace(work, arriving=replace(work.arriving, intent=""))
        return _continued(work, reading.study, is_newer=False)
    return replace(work, unfinished=_unfinished(form, " ".join(reading.problems.values())))


def take_typed(work: Work, form: str, intent: Intent) -> Work:
    """The work with a completed form as its source."""
    data = FORMS[form].read(work.typed).study
    if data is None:
        return work
    taken, texts = _taken(work, data, intent), {name: work.typed.get(name, "") for name in FORMS[form].names}
    return replace(taken, origin="typed", reference=form, typed={**taken.typed, **texts})


def with_typed_swapped(work: Work) -> Work:
    """The work with program and comparison exchanged, in the form and in the names."""
    work = with_typed(work, work.reference, FORMS[work.reference].swapped(work.typed))
    assert work.study
    return steps.with_study(work, with_fields(work.study, arm_names=work.study.wording.arm_names.swapped()))


def with_file(work: Work, source: Source) -> Work:
    """The work with another file waiting."""
    if needs_asking(work):
        return replace(work, arriving=source)
    only_words = work.study is not None and work.as_read is None
    return replace(work, arriving=replace(source, intent="newer" if only_words else "new"))


def _in_step(work: Work, source: Source) -> Source | None:
    """The waiting file, with a change to the study's own. Confirming it would otherwise undo that change."""
    waiting = work.arriving
    if not (waiting and work.file and waiting.intent in ("same", "newer")):
        return waiting
    before = asdict(work.file.given)
    changes = {name: value for name, value in asdict(source.given).items() if value != before[name]}
    return replace(waiting, given=waiting.given.changed(changes))


def with_reading(work: Work, source: Source, data: Study) -> Work:
    """The work with its own file read another way.

    Figures that may have left are remembered, since another date or filter can move a count by a few people.
    """
    taken = _continued(replace(work, file=source, arriving=_in_step(work, source)), data, is_newer=False)
    if work.is_unshared or not (work.study and taken.study) or taken.study.evidence == work.study.evidence:
        return taken
    return replace(taken, study=after_edition(taken.study, work.study), is_unshared=True)


def with_confirmed(work: Work, intent: Intent, source: Source, data: Study) -> Work:
    """The work once the manager has confirmed how the waiting file is read."""
    if intent == "same" and work.study:
        return with_reading(replace(work, arriving=None), source, data)
    return replace(_taken(work, data, intent), origin="file", reference="", file=source, is_unshared=True)
