"""Follow-up over time: how often its intervals hold the truth, by seeded simulation, and what it costs.

The adjusted truth is the effect under the true overlap weights. Each timing is of one run.
The peer needs lifelines, and is skipped without it.
"""

import importlib.util
import resource
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

import rdcore
from benchmarks.adjustment import _chance, _numbers
from benchmarks.people import cpu_of
from benchmarks.rows import measure
from rdcore._people.adjust import adjusted_if_possible
from rdcore._people.columns import Seen
from rdcore._people.compared import Compared
from rdcore._stats.paired import change_interval
from rdcore._stats.two_by_two import difference_limits
from rdcore._study.curve import NamedWindow
from tests.ui.app import App

STUDIES = 2_000
# Name, people, the usual yearly rate, each arm's yearly rate of loss, and how strongly a score picks joiners.
CURVES = [
    ("1,000 people", 1_000, 0.5, (0.3, 0.3), 0),
    ("120 people", 120, 0.5, (0.3, 0.3), 0),
    ("a rare outcome, about 2%", 1_000, 0.02, (0.3, 0.3), 0),
    ("most of one arm lost", 600, 0.5, (1.5, 0.1), 0),
    ("adjusted, 1,000 people", 1_000, 0.5, (0.3, 0.3), 0.6),
    ("adjusted, 200 people", 200, 0.5, (0.3, 0.3), 0.6),
    ("adjusted, poor overlap", 1_000, 0.5, (0.3, 0.3), 2),
    ("adjusted, most of one arm lost", 600, 0.5, (1.5, 0.1), 0.6),
]
# People, and the shares who start and who stop having the outcome.
PAIRS = [(200, 0.01, 0.07), (30, 0.1, 0.3), (1_000, 0.2, 0.2), (100, 0.005, 0.02)]

_WINDOWS = [f"{months} months" for months in (12, 6, 24, 36)]
_OPTIONS = {
    "id": "Client ID",
    "arm": "Group",
    "program": "Program",
    "comparison": "Comparison",
    "outcome": "Rearrest Date",
    "bad_outcome": True,
    "start_date": "Start",
    "as_of": "2026-09-30",
    "adjust_for": ["Earlier events", "Age"],
}
_RDCORE = f"""
import sys, rdcore

folder = sys.argv[1]
study = rdcore.read_data(folder + "/people.csv", join=folder + "/events.csv", window={_WINDOWS}, **{_OPTIONS})
answer = [rdcore.analyze(study).findings[0].difference.value]
"""
# The same estimate. It leaves out the adjustment's variance and the checks, which rdcore's time includes.
_PEER = """
import sys, warnings
import numpy as np, pandas as pd, statsmodels.api as sm
from lifelines import KaplanMeierFitter

warnings.simplefilter("ignore")
people = pd.read_csv(sys.argv[1] + "/people.csv", parse_dates=["Start"], index_col="Client ID")
events = pd.read_csv(sys.argv[1] + "/events.csv", parse_dates=["Rearrest Date"]).drop_duplicates()
events = events.join(people["Start"], on="Client ID")
days = (events["Rearrest Date"] - events["Start"]).dt.days
people["First"] = days[days >= 0].groupby(events["Client ID"]).min()
people["Earlier"] = (days < 0).groupby(events["Client ID"]).sum()
seen = people["First"].fillna((pd.Timestamp("2026-09-30") - people["Start"]).dt.days)
terms = []
for column in (people["Earlier"].fillna(0), people["Age"]):
    low, median, high = column.quantile([0.01, 0.5, 0.99])
    x, is_least = column.clip(low, high), column == column.min()
    terms += [x, (x - median).clip(0), *([is_least] if is_least.mean() >= 0.1 else [])]
arm = (people["Group"] == "Program").to_numpy()
chance = sm.Logit(arm, sm.add_constant(np.array(terms, float).T)).fit(disp=0, method="newton").predict()
happened, weights = people["First"].notna(), abs(arm - chance)
curves = [KaplanMeierFitter().fit(seen[side], happened[side], weights=weights[side]) for side in (arm, ~arm)]
answer = (curves[1].predict([365, 183, 731, 1096]) - curves[0].predict([365, 183, 731, 1096])).tolist()
"""


def _curve_coverage(people: int, rate: float, loss: tuple[float, float], selection: float) -> str:
    chance, found = np.random.default_rng(1), []
    score = chance.normal(size=400_000)
    joins, rates = _chance(-selection * score), rate * np.exp(0.5 * score)
    truth = np.average(np.exp(-rates) - np.exp(-0.7 * rates), weights=joins * (1 - joins))
    for _ in range(STUDIES):
        who = chance.integers(0, len(score), people)
        joined = chance.random(people) < joins[who]
        event = np.ceil(chance.exponential(365 / (rates[who] * np.where(joined, 0.7, 1))))
        last = np.floor(chance.exponential(365 / np.where(joined, *loss)))
        seen = Seen(np.minimum(event, last).astype(int), event <= last, [NamedWindow("12 months", 365)])
        columns = [_numbers("score", score[who])] if selection else []
        if each := adjusted_if_possible(Compared(joined, seen.happened & (event <= 365), columns, seen)):
            found.append((*each.risks, *each.sizes))
    p1, p2, n1, n2 = np.array(found).T
    low, high = difference_limits(p1 * n1, n1, p2 * n2, n2, level=0.95, method="score")
    refused = STUDIES - len(found)
    return f"{((low <= truth) & (truth <= high)).mean():.1%}" + (f" ({refused} refused)" if refused else "")


def coverage() -> Iterator[tuple[str, str, str]]:
    for name, *setting in CURVES:
        yield f"Coverage over time: {name}", _curve_coverage(*setting), ""
    for people, starts, stops in PAIRS:
        counts = np.random.default_rng(1).multinomial(people, [starts, stops, 1 - starts - stops], STUDIES)
        found = [change_interval(started, stopped, people, 1.959964) for started, stopped, _ in counts]
        held = np.mean([each.low <= starts - stops <= each.high for each in found])
        yield f"Coverage, paired: {people:,} people, {starts:.1%} start, {stops:.1%} stop", f"{held:.1%}", ""


def _write(folder: Path, people: int, sites: int = 20) -> None:
    """A list of people, and a file with three events for each on average."""
    chance, days = np.random.default_rng(1), pd.date_range(end="2026-09-30", periods=3_000).strftime("%F")
    ids, need = 10**6 + np.arange(people), chance.gamma(2, 1, people)
    listed = {
        "Client ID": ids,
        "Group": np.where(chance.random(people) < _chance(0.5 - 0.3 * need), "Program", "Comparison"),
        "Start": days[chance.integers(1_400, 2_950, people)],
        "Age": chance.integers(18, 70, people),
        "Site": np.char.add("Site ", chance.integers(0, sites, people).astype(str)),
    }
    whose = chance.choice(ids, 3 * people, p=need / need.sum())
    events = {"Client ID": whose, "Rearrest Date": days[chance.integers(0, 3_000, 3 * people)]}
    for name, columns in (("people", listed), ("events", events)):
        pd.DataFrame(columns).to_csv(folder / f"{name}.csv", index=False)


def _fresh(code: str, folder: Path) -> tuple[float, str]:
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    answer, figure = measure(code, folder, runs=1)
    return answer[
        0
    ], f"{figure}, {sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before:.2f} s of CPU"


def _read(folder: Path, **options: object) -> str:
    wall, cpu = time.perf_counter(), time.process_time()
    rdcore.analyze(rdcore.read_data(folder / "people.csv", join=folder / "events.csv", **_OPTIONS | options))
    return f"{time.perf_counter() - wall:.2f} s, {time.process_time() - cpu:.2f} s of CPU"


def _another_window(folder: Path) -> str:
    """In the dashboard, with four windows on show."""
    app = App().review((folder / "people.csv").read_bytes(), "people.csv")
    events = "events.csv", (folder / "events.csv").read_bytes(), "text/csv"
    app.run(app.find("file_uploader", "More people").set_value(events))
    app.answer("Within 12 months, and over time").answer("The file's latest").confirm()
    app.choose("more or less", 0).unfold("more-columns").go("results")
    app.choose("Earlier events is", "adjust_for", "selectbox")
    app.choose("Another column that was known", "Age", "selectbox")
    app.go("data").press("Change how the file is read")
    return cpu_of(app, [("selectbox", "this long", window) for window in ("18 months", "90 days", "30 days")])


def speed() -> Iterator[tuple[str, str, str]]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        _write(folder, 1_000_000)
        (ours, figure), peer = _fresh(_RDCORE, folder), "lifelines is not installed"
        if importlib.util.find_spec("lifelines"):
            theirs, peer = _fresh(_PEER, folder)
            if abs(ours - theirs) > 1e-6:
                raise AssertionError(f"rdcore gives {ours}, and lifelines {theirs}")
            peer = f"pandas, statsmodels and lifelines: {peer}"
        yield "1 million people, 3 million events, adjusted, four windows", figure, peer
        _write(folder, 50_000)
        yield "CPU for another window, 50,000 people joined, adjusted", _another_window(folder), ""
        for sites in (90, 900):
            _write(folder, 50_000, sites)
            figure = _read(folder, window=_WINDOWS[0], group="Site")
            yield f"50,000 people from disk, adjusted, in {sites} sites", figure, ""


def run() -> Iterator[tuple[str, str, str]]:
    yield from coverage()
    yield from speed()
