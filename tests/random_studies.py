"""Seeded random studies of every design, leaning on the edges: zero cells, full cells, huge totals."""

import random

from rdcore._errors import InputError
from rdcore._study import Clustering, District, Entry, assemble
from rdcore._study.edits import with_arm, with_fields, with_outcome

KINDS = ["risk"] * 6 + ["rate", "before_after", "before_only", "clusters", "known_risks"]


def _count(chance, risk, size):
    total = max(1, int(size * chance.uniform(0.5, 1.5)))
    spread = chance.gauss(total * risk, (total * risk * (1 - risk)) ** 0.5)
    return min(max(round(spread), 0), total), total


def _entries(chance, kind, groups, arms, outcomes):
    size = chance.choice([3, 12, 60, 60, 400, 400, 400, 5_000, 200_000, 600_000_000])
    for outcome in range(outcomes):
        base = chance.choice([0, 0.00002, 0.003, 0.05, 0.2, 0.2, 0.4, 0.5, 0.8, 0.99, 1])
        ratios = [chance.choice([0, 0.3, 0.7, 0.7, 1, 1, 1.02, 1.5, 3]) for _ in range(arms - 1)] + [1]
        uneven = chance.random() < 0.3
        for group in range(groups):
            local = base * (chance.uniform(0.2, 2) if uneven else 1)
            for arm in [group % arms] if kind == "clusters" else range(arms):
                for before in (False, True) if kind == "before_after" else (False,):
                    risk = min(local * (1 if before else ratios[arm]), 1)
                    events, total = _count(
                        chance, risk, size * (chance.choice([0.2, 1, 1.5]) if uneven else 1)
                    )
                    time = total * 0.75 if kind == "rate" else total
                    names = f"Site {group + 1}" if groups > 1 else "", "ABC"[outcome] if outcomes > 1 else ""
                    yield Entry(arm, events, time, *names, before)


def random_study(seed, kinds=KINDS, **fixed):
    chance = random.Random(seed)

    def maybe(*values):
        return chance.choice([None, chance.choice(values)])

    kind = chance.choice(kinds)
    arms = 2 if kind == "before_only" else chance.choice([2, 2, 2, 2, 3])
    groups = {"known_risks": 1, "clusters": chance.choice([3, 6, 12])}.get(
        kind, chance.choice([1, 1, 2, 3, 7])
    )
    entries = _entries(chance, kind, groups, arms, chance.choice([1, 1, 1, 1, 2]))
    listed = (
        {f"Site {n + 1}": chance.randrange(50_000) for n in range(groups)} if chance.random() < 0.5 else {}
    )
    study = assemble(entries, arms=[""] * arms, kind=kind, populations=listed)
    for at in range(len(study.evidence.outcomes)):
        study = with_outcome(
            study, at, wanted=chance.choice([None, False, True]), cost_per_case=maybe(0, 3.5, 900, 15_000)
        )
    for at in range(arms):
        study = with_arm(study, at, cost_per_person=maybe(0, 0.4, 720, 50_000))
    study = with_fields(
        study,
        design=chance.choice(["randomized", "randomized", "observational", "unknown"]),
        exposure=chance.random() < 0.15,
        level=chance.choice([0.95, 0.95, 0.95, 0.8, 0.99]),
        method=chance.choice(["score"] * 5 + ["wald", "newcombe", "agresti-caffo"]),
        population=maybe(0, 7, 146, 62_500, 330_000_000),
        uptake=chance.choice([1, 1, 0.4, 0.333, 0]),
        years=maybe(1, 5),
        fixed_cost=maybe(0, 250_000),
        discount_rate=maybe(0.03),
        currency=chance.choice(["$", "€", "CHF"]),
        district=maybe(
            District(population=chance.choice([3, 146, 2_000]), usual_rate=maybe(0, 0.05, 0.6, 1))
        ),
    )
    if seed % 13 == 0:
        study = with_fields(study, equal_follow_up=bool(seed % 2))
    study = with_fields(study, **fixed)
    try:
        return (
            with_fields(study, clustering=Clustering(icc=0.02, size=20))
            if seed % 9 == 0 and kind == "risk"
            else study
        )
    except InputError:
        return study
