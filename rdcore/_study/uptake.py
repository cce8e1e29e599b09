"""Edits that keep the planned uptake and the study's own in step."""

from dataclasses import replace

from rdcore._study.edits import with_fields
from rdcore._study.study import Study
from rdcore._study.took_part import TookPart


def usual_uptake(study: Study) -> float:
    """What a blank uptake stands for: the study's own share, or else everybody."""
    took_part = study.assumptions.took_part
    return took_part.program if took_part else 1.0


def given_uptake(study: Study) -> float | None:
    """The uptake, or None where it was left blank."""
    took_part, uptake = study.assumptions.took_part, study.scenario.uptake
    may_be_blank = took_part is None or took_part.sets_uptake
    return None if may_be_blank and uptake == usual_uptake(study) else uptake


def _with_both(study: Study, took_part: TookPart | None, uptake: float | None) -> Study:
    if took_part is None:
        return with_fields(study, took_part=None, uptake=1.0 if uptake is None else uptake)
    return with_fields(
        study,
        took_part=replace(took_part, sets_uptake=uptake is None),
        uptake=took_part.program if uptake is None else uptake,
    )


def with_uptake(study: Study, uptake: float | None) -> Study:
    """The study with another planned uptake. None is a blank."""
    return _with_both(study, study.assumptions.took_part, uptake)


def with_took_part(study: Study, took_part: TookPart | None) -> Study:
    """The study with other shares who took part. A blank uptake follows them, and a given one stays."""
    return _with_both(study, took_part, given_uptake(study))
