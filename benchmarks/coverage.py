"""How often the headline interval holds the true difference, by seeded simulation."""

from collections.abc import Iterator

import numpy as np

import rdcore
from rdcore._analysis.comparison import Comparison
from rdcore._analysis.estimators import effect_of
from rdcore._study import Entry, KindName, assemble

STUDIES = 2_000
# Name, kind, groups, range of arm sizes, range of comparison risks, and whether the groups' effects differ.
SETTINGS: list[tuple[str, KindName, int, tuple[int, int], tuple[float, float], bool]] = [
    ("4 groups of 200–1,000, one effect", "risk", 4, (200, 1_000), (0.15, 0.5), False),
    ("4 groups of 200–1,000, effects differ", "risk", 4, (200, 1_000), (0.15, 0.5), True),
    ("50 groups of 5–10", "risk", 50, (5, 10), (0.15, 0.5), False),
    ("10 groups of 200–2,000, risks near 0.3%", "risk", 10, (200, 2_000), (0.002, 0.004), True),
    ("Rates in 5 groups, effects differ", "rate", 5, (50, 500), (0.01, 0.2), True),
    ("Before and after, arms of 30–100", "before_after", 1, (30, 100), (0.15, 0.5), False),
    ("Before and after in 5 groups", "before_after", 5, (30, 100), (0.15, 0.5), True),
    ("6 clusters of 30–150 in each arm", "clusters", 12, (30, 150), (0.15, 0.35), False),
]


def _one_table(name: str, sizes: tuple[int, int], highest: float) -> tuple[str, str, str]:
    chance = np.random.default_rng(1)
    p1, p2 = chance.uniform(highest / 100, highest, (2, 100_000))
    counts = chance.binomial(sizes[0], p1), sizes[0], chance.binomial(sizes[1], p2), sizes[1]
    found = [rdcore.risk_difference(*counts, method=method) for method in ("score", "wald")]
    score, wald = (f"{((each.low <= p1 - p2) & (p1 - p2 <= each.high)).mean():.1%}" for each in found)
    return name, score, wald


def _covered(
    chance: np.random.Generator,
    kind: KindName,
    groups: int,
    sizes: tuple[int, int],
    risks: tuple[float, float],
    differ: bool,
) -> tuple[bool, bool]:
    cells = 4 if kind == "before_after" else 2
    n, base = chance.integers(*sizes, (cells, groups), endpoint=True), chance.uniform(*risks, groups)
    effects = -base * chance.uniform(-0.3, 0.8, groups) if differ else np.full(groups, -risks[0] / 2)
    p = np.tile(base, (cells, 1))
    p[0] += effects
    events = chance.poisson(n * p) if kind == "rate" else chance.binomial(n, p)
    entries = [
        Entry(cell % 2, int(events[cell, group]), int(n[cell, group]), str(group), before=cell > 1)
        for cell, group in np.ndindex(n.shape)
        if kind != "clusters" or cell == group % 2
    ]
    study = assemble(entries, kind=kind)
    effect = effect_of(Comparison(study, 0, 0))
    truth = np.average(effects, weights=1 / (1 / n).sum(axis=0))
    headline, textbook = (
        low <= truth <= high for low, high in (effect.difference.limits, effect.wald.interval.limits)
    )
    return headline, textbook


def _per_person_covered(chance: np.random.Generator) -> bool:
    """Six clusters an arm, whose sizes differ about twentyfold, with risks that do not depend on size."""
    sizes = np.maximum(chance.lognormal(4.5, 1.2, 12).astype(int), 10)
    risks = chance.uniform(0.15, 0.35, 12) - 0.075 * (np.arange(12) % 2 == 0)
    events = chance.binomial(sizes, risks)
    entries = [Entry(at % 2, int(events[at]), int(sizes[at]), str(at)) for at in range(12)]
    interval = effect_of(Comparison(assemble(entries, kind="clusters"), 0, 0)).per_person.difference
    return interval.low <= -0.075 <= interval.high


def run() -> Iterator[tuple[str, str, str]]:
    yield _one_table("One table, 10 against 10", (10, 10), 0.99)
    yield _one_table("One table, 150 against 250", (150, 250), 0.99)
    yield _one_table("One table, 1,000 against 1,000, risks under 1%", (1_000, 1_000), 0.01)
    for name, kind, *setting in SETTINGS:
        chance = np.random.default_rng(1)
        headline, textbook = np.mean([_covered(chance, kind, *setting) for _ in range(STUDIES)], axis=0)
        yield name, f"{headline:.1%}", "the same" if kind == "clusters" else f"{textbook:.1%}"
    chance = np.random.default_rng(1)
    per_person = np.mean([_per_person_covered(chance) for _ in range(STUDIES)])
    yield "6 very unequal clusters in each arm, counting each person once", f"{per_person:.1%}", "none"
