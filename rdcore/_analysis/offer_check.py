"""Whether enough people took part to account for a study's difference."""

from rdcore._analysis.comparison import Comparison, Effect, comparisons_in
from rdcore._analysis.estimators import effect_of
from rdcore._errors import InputError
from rdcore._study import Study, Summary

_NOISE = 1e-12


def _slack(comparison: Comparison, effect: Effect) -> float:
    """How far protection may have moved a difference that passed this check."""
    if isinstance(comparison.outcome, Summary):
        return 0.5 / comparison.outcome.denominator
    is_merged = any(group.members for group in comparison.groups)
    return effect.wald.standard_error / 4 if is_merged and effect.wald else 0.0


def check_offer(study: Study) -> None:
    """Refuse shares who took part that would have each participant change by more than one case.

    This needs the estimate, so a Study cannot check it as it is made.
    """
    for comparison in comparisons_in(study) if study.assumptions.took_part else ():
        effect = effect_of(comparison)
        size = max(abs(each.difference.value) for each in (effect, effect.for_people))
        if size > comparison.take_up + _slack(comparison, effect) + _NOISE:
            raise InputError(
                f"The offer led {comparison.take_up * 100:.4g} more in 100 to take part, which is too few "
                f"to account for a difference of {size * 100:.3g} in 100. Check the share who took part, "
                "or leave it out.",
                field="took_part",
            )
