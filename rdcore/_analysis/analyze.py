"""Study → Results: protect first, then compute, so that every output has one overall estimate."""

from dataclasses import replace

from rdcore._analysis import protection
from rdcore._analysis.comparison import Comparison, Effect, comparisons_in
from rdcore._analysis.estimators import effect_of
from rdcore._analysis.finding import finding_of
from rdcore._analysis.near_counts import OVERALL, NearRow, few_have_moved, near_rows
from rdcore._analysis.precision import denominator
from rdcore._analysis.public import public_study
from rdcore._analysis.results import Finding, Pooling, Privacy, Results
from rdcore._analysis.small_counts import is_small
from rdcore._analysis.verdicts import keeps_the_answer
from rdcore._errors import InputError
from rdcore._study import Study, Summary

_NOISE = 1e-12
_Effects = list[tuple[Comparison, Effect]]


def _effects(study: Study) -> _Effects:
    return [(comparison, effect_of(comparison)) for comparison in comparisons_in(study)]


def _overall_only(finding: Finding) -> Finding:
    pooling = finding.by_group.pooling
    if pooling:  # only its raw totals stay
        pooling = Pooling(
            raw_risks=pooling.raw_risks,
            raw_difference=pooling.raw_difference,
            program_in_riskier_groups=pooling.program_in_riskier_groups,
        )
    by_group = replace(finding.by_group, rows=(), pooling=pooling)
    breakdowns = tuple(replace(each, levels=(), heterogeneity=None) for each in finding.breakdowns)
    return replace(finding, by_group=by_group, breakdowns=breakdowns)


def _results(study: Study, effects: _Effects, privacy: Privacy) -> Results:
    findings = tuple(finding_of(comparison, effect) for comparison, effect in effects)
    outcome = study.headline_outcome
    return Results(
        findings=findings,
        denominator=outcome.denominator if isinstance(outcome, Summary) else denominator(findings),
        privacy=privacy,
        choice=study.privacy,
        groups=study.evidence.groups,
        recipe=study.recipe,
        assumptions=study.assumptions,
        wording=study.wording,
        scenario=study.scenario,
        study=study,
    )


def _without_groups(study: Study) -> Results:
    """The unmerged result, for the manager. `release` then cuts it down to the difference alone."""
    study = protection.without_picked_district(study, study.evidence.groups)
    results = _results(study, _effects(study), "withheld")
    results = replace(results, findings=tuple(map(_overall_only, results.findings)))
    for each in results.findings:
        served = [each.places.served] if each.places and each.places.served else []
        goal = study.assumptions.goals[each.outcome]
        if is_small(each.counts or served, each.kind, goal, study.privacy.threshold):
            return replace(results, privacy="impossible")
    return results


def _with_privacy_of_shares(results: Results) -> Results:
    """The results, marked if the shares give a small count. Merging cannot hide an overall one."""
    took_part, counts = results.assumptions.took_part, []
    # A share, times its arm's size, may show that only a few took part or only a few did not.
    for finding in results.findings:
        if took_part and (sizes := finding.sizes):
            for share, size in ((took_part.program, sizes.program), (took_part.comparison, sizes.comparison)):
                counts += [round(share * size), round((1 - share) * size)]
    if not any(0 < count < results.choice.threshold for count in counts):
        return results
    if results.choice.protects:
        return replace(results, privacy="impossible")
    return replace(results, privacy="cleared" if results.choice.cleared else "exposed")


def check_offer(study: Study) -> None:
    """Refuse shares who took part that would have each participant change by more than one case.

    This needs the estimate, so a Study cannot check it as it is made.
    """
    for comparison, effect in _effects(study) if study.assumptions.took_part else ():
        size = max(abs(each.difference.value) for each in (effect, effect.for_people))
        slack = 0.0  # how far protection may have moved a difference that passed this check
        if isinstance(comparison.outcome, Summary):
            slack = 0.5 / comparison.outcome.denominator
        elif effect.wald and any(group.members for group in comparison.groups):
            slack = effect.wald.standard_error / 4
        if size > comparison.take_up + slack + _NOISE:
            raise InputError(
                f"The offer led {comparison.take_up * 100:.4g} more in 100 to take part, which is too few "
                f"to account for a difference of {size * 100:.3g} in 100. Check the share who took part, "
                "or leave it out.",
                field="took_part",
            )


def _on_its_own(study: Study) -> Results:
    """The results, protected as if no earlier edition had left."""
    if not study.privacy.protects:
        privacy = protection.earlier_protection(study)
        if protection.has_small_counts(study):
            privacy = "cleared" if study.privacy.cleared else "exposed"
        return _with_privacy_of_shares(_results(study, _effects(study), privacy))
    # Protecting is no edit of a sender's figures.
    whole = protection.without_detail(replace(study, sender=None))
    merged = protection.protect(whole)
    effects = _effects(merged) if merged else []
    if merged and (merged is whole or all(map(keeps_the_answer, effects, _effects(whole)))):
        results = _results(merged, effects, protection.earlier_protection(merged))
    else:
        results = _without_groups(whole)
    results = _with_privacy_of_shares(results)
    return replace(results, dropped_district=results.scenario.district != study.scenario.district)


def _beside_earlier(study: Study, results: Results) -> Results:
    """The results, marked where a reader of an earlier edition could subtract. No figure changes."""
    choice, near, is_few = study.privacy, list[NearRow](), False
    public = public_study(results)
    for edition in study.earlier:
        if not (edition.privacy.protects or edition.privacy.cleared):  # the choice was made as it left
            edition = replace(edition, privacy=replace(choice, cleared=False))
        earlier = _on_its_own(edition)
        if earlier.privacy != "impossible":
            near += near_rows(public_study(earlier), public)
            is_few |= few_have_moved(edition, study)
    if is_few:
        near.insert(0, OVERALL)
    privacy = results.privacy
    if not near or privacy == "impossible" or (choice.protects and choice.cleared):
        return results
    if not choice.protects:
        privacy = "cleared" if choice.cleared else "exposed"
    elif is_few:
        privacy = "impossible"
    elif any(not row.column for row in near):
        privacy = "withheld"
    elif privacy in ("no_small_counts", "masked", "curve"):
        privacy = "details"
    return replace(results, privacy=privacy, near_earlier=tuple(dict.fromkeys(near)))


def analyze(study: Study) -> Results:
    """Every finding in the study, with small counts protected first if it asks for that.

    Raises:
        InputError: What was passed is not a Study, or too few took part to account for its difference.
    """
    if not isinstance(study, Study):
        raise InputError("analyze takes a Study. Make one with read_data or load_study.")
    check_offer(study)
    results = _on_its_own(study)
    return _beside_earlier(study, results) if study.earlier else results
