"""Steps that change the open study. Each takes a Work and returns the next."""

from collections.abc import Mapping
from dataclasses import replace

from rdcore._analysis import check_offer
from rdcore._errors import InputError
from rdcore._examples import EXAMPLES
from rdcore._study import Language, Study
from rdcore._study.edits import with_fields, with_took_part
from rdcore._ui.state import corrections
from rdcore._ui.state.district_list import saved_in
from rdcore._ui.state.entries import TOOK_PART, entries_of
from rdcore._ui.state.field import Entry
from rdcore._ui.state.work import Origin, Refused, Work

COUNTS = "counts"  # the entry that corrects a study's counts


def opened(study: Study, origin: Origin, reference: str = "") -> Work:
    """A whole study, which inherits nothing."""
    # The Work alone holds the list and the address, since neither is any part of the results.
    districts, address, edition = saved_in(study), study.address, study.edition
    study = replace(study, listed=None, address="", edition="")
    as_read = with_fields(study, group_noun="")  # that word is its manager's, so newer data leave it alone
    return Work(
        study=study,
        as_read=as_read,
        origin=origin,
        reference=reference,
        is_reading=origin in ("link", "publication"),
        districts=districts,
        address=address,
        edition=edition,
    )


def entry_named(study: Study, name: str) -> Entry | None:
    """The entry, unless it no longer applies to the study."""
    return corrections.entry(study) if name == COUNTS else entries_of(study).get(name)


def with_study(work: Work, study: Study) -> Work:
    """The work on a changed study, with each refused entry tried again."""
    refused = {}
    for name, waiting in work.refused.items():
        try:
            if entry := entry_named(study, name):
                study = entry.applied(study, waiting.texts)
        except InputError as error:
            refused[name] = replace(waiting, message=str(error))
    work = replace(work, study=study, refused=refused)
    try:
        check_offer(study)
    except InputError:  # the counts no longer fit the shares who took part, so those become a refused entry
        refused = {TOOK_PART: Refused(texts=entries_of(study)[TOOK_PART].shown), **refused}
        return with_study(replace(work, refused=refused), with_took_part(study, None))
    return work


def with_entry(work: Work, name: str, texts: Mapping[str, str]) -> Work:
    """The work with some of an entry's fields retyped: applied, or else kept with the reason why not."""
    assert work.study
    waiting = dict(work.refused)
    earlier = waiting.pop(name, Refused(texts={}))
    waiting = {name: Refused(texts={**earlier.texts, **texts}), **waiting}
    return with_study(replace(work, refused=waiting), work.study)


def without_entry(work: Work, name: str) -> Work:
    """The work with a refused entry given up."""
    return replace(work, refused={each: kept for each, kept in work.refused.items() if each != name})


def translated(study: Study, language: Language) -> Study | None:
    """The example that a study is, words and all, in another language. None if it is no example."""
    district = study.scenario.district
    for example in EXAMPLES.values():
        own = example.study(study.wording.language)
        if own.evidence == study.evidence and with_fields(own, district=district) == study:
            other = with_fields(example.study(language), district=district)
            return replace(other, sender=study.sender and other.wording.branding)
    return None


def in_language(study: Study, language: Language) -> Study:
    return translated(study, language) or with_fields(study, language=language)


def can_be_translated(study: Study) -> bool:
    """Whether another language would give whole sentences, with none of the manager's words left behind."""
    wording, branding = study.wording, study.wording.branding
    nouns = [text for each in wording.outcome_words for text in (each.name, each.happened, each.period)]
    labels = [outcome.label for outcome in study.evidence.outcomes]
    typed = [branding.title, branding.note, branding.request, branding.about]
    has_own_words = any([wording.people, *wording.arm_names, *nouns, *labels, *typed])
    return not has_own_words or translated(study, "en") is not None
