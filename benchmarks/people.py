"""Made-up client lists: from disk to an adjusted result, and what a click costs in the dashboard.

The first is the wall time and peak memory of a fresh process. The others are the CPU time of one run of the
page, Streamlit's test harness included: the median and the most over several columns.
"""

import statistics
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.rows import measure
from tests.ui.app import App

_TRAITS = ["Risk Score", "Prior Arrests", "Age", "Sex"]
_RDCORE = f"""
import contextlib, io, json, sys
from rdcore._cli import main

flags = ["--outcome=Rearrest Date", "--start-date=Enrollment Date"]
flags += ["--window=12 months", "--as-of=2026-09-30"]
with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.redirect_stderr(io.StringIO()):
    main(["analyze", sys.argv[1], "--json", *flags, *(f"--adjust-for={{name}}" for name in {_TRAITS})])
answer = [json.loads(out.getvalue())["findings"][0]["risk_difference"]["value"]]
"""
# The same estimate. It leaves out the variance, which rdcore's time includes.
_PEER = f"""
import sys
import numpy as np, pandas as pd, statsmodels.api as sm

frame = pd.read_csv(sys.argv[1])
dated = ("Enrollment Date", "Rearrest Date")
start, event = (pd.to_datetime(frame[name], format="%m/%d/%Y") for name in dated)
end = start + pd.DateOffset(months=12)
counted = end <= "2026-09-30"
frame, outcome = frame[counted], event.between(start, end)[counted]
terms = [frame["Sex"] == "Male"]
for name in {_TRAITS[:3]}:
    low, median, high = frame[name].quantile([0.01, 0.5, 0.99])
    x, is_least = frame[name].clip(low, high), frame[name] == frame[name].min()
    terms += [x, (x - median).clip(0), *([is_least] if is_least.mean() >= 0.1 else [])]
arm = (frame["Program"] == "Coaching").to_numpy()
chance = sm.Logit(arm, sm.add_constant(np.array(terms, float).T)).fit(disp=0).predict()
answer = [np.average(outcome[arm], weights=1 - chance[arm]) - np.average(outcome[~arm], weights=chance[~arm])]
"""


def client_list(rows: int, columns: int) -> pd.DataFrame:
    chance = np.random.default_rng(1)
    score, priors = chance.integers(5, 45, rows), chance.poisson(chance.gamma(2, 1.5, rows))
    joined = chance.random(rows) < 0.7 - score / 100
    start = chance.integers(0, 1_550, rows)
    event = start + chance.exponential(20_000 / (score + 2 * joined)).astype(int)
    days = np.append(pd.date_range("2022-07-01", periods=1_553).strftime("%m/%d/%Y"), "")
    frame = {
        "Client ID": np.char.add("C", np.arange(10**6, 10**6 + rows).astype(str)),
        "Enrollment Date": days[start],
        "Rearrest Date": days[np.minimum(event, 1_553)],
        "Program": np.where(joined, "Coaching", "Standard supervision"),
        "Risk Score": score,
        "Prior Arrests": priors,
        "Age": chance.integers(18, 70, rows),
        "Sex": np.where(chance.random(rows) < 0.8, "Male", "Female"),
        "County": np.char.add("County ", chance.integers(1, 21, rows).astype(str)),
    }
    for n in range(columns - len(frame)):
        values = chance.integers(0, 100 if n % 2 else 3 + n % 7, rows)
        frame[f"Item {n}"] = values if n % 2 else np.array(list("ABCDEFGHI"))[values]
    return pd.DataFrame(frame)


def _whole_command(folder: Path) -> tuple[str, str, str]:
    path = folder / "million.csv"
    client_list(1_000_000, 11).to_csv(path, index=False)
    ((ours,), figure), ((theirs,), peer) = (measure(code, path, runs=3) for code in (_RDCORE, _PEER))
    if abs(ours - theirs) > 1e-6:
        raise AssertionError("rdcore and statsmodels give different adjusted results")
    return "1 million dated rows to an adjusted result", figure, f"pandas with statsmodels: {peer}"


def cpu_of(app: App, widgets: list[tuple[str, str, object]]) -> str:
    times = []
    for kind, label, value in widgets:
        changed, start = app.find(kind, label).set_value(value), time.process_time()
        app.run(changed)
        times.append(time.process_time() - start)
    return f"{statistics.median(times):.2f} s (at most {max(times):.2f})"


def _clicks(path: Path, name: str) -> Iterator[tuple[str, str, str]]:
    app = App().upload(path.read_bytes(), path.name).answer("Within 12 months")
    app.answer("The file's latest").confirm().choose("more or less", 0)
    columns = [
        ("pills", "Break down by", column) for column in (*_TRAITS, "Enrollment Date", "Item 2", "Item 3")
    ]
    yield f"CPU for a new breakdown, {name}", cpu_of(app.go("explore"), columns), ""
    answers = [("selectbox", "Risk Score is", "adjust_for")]
    answers += [("selectbox", "Another column that was known", column) for column in _TRAITS[1:]]
    app.unfold("more-columns")
    yield f"CPU for allowing for a column, {name}", cpu_of(app.go("results"), answers), ""
    yield f"CPU for a new adjusted breakdown, {name}", cpu_of(app.go("explore"), columns), ""
    windows = [("selectbox", "this long", window) for window in ("6 months", "18 months", "90 days")]
    app.go("data").press("Change how the file is read")
    yield f"CPU for another window, adjusted, {name}", cpu_of(app, windows), ""
    app.press("Keep the study as it was").press("Erase and start afresh")


def run() -> Iterator[tuple[str, str, str]]:
    """Rows of the work, rdcore's figure and the peer's."""
    with tempfile.TemporaryDirectory() as folder:
        yield _whole_command(Path(folder))
        # A workbook may hold 10 million cells.
        for rows, columns, suffix in (
            (50_000, 40, "csv"),
            (500_000, 40, "csv"),
            (50_000, 40, "xlsx"),
            (500_000, 14, "xlsx"),
        ):
            path, frame = Path(folder, f"clients.{suffix}"), client_list(rows, columns)
            if suffix == "csv":
                frame.to_csv(path, index=False)
            else:
                frame.to_excel(path, index=False, engine="xlsxwriter")
            yield from _clicks(path, f"{rows:,} rows by {columns}, .{suffix}")
