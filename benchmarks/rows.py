"""Made-up person rows from disk to a Study, beside pandas reading and grouping the same file.

Each figure is the wall time and peak memory of a fresh process, imports included: the best of five runs.
"""

import compileall
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SIZES = (1_000_000, 10_000_000)

_WRITE = """
import sys
import numpy as np, pyarrow as pa
from pyarrow import csv, parquet

rows, random = int(sys.argv[2]), np.random.default_rng(1)
def pick(labels, choice):
    return pa.array(labels).take(choice.astype("int32"))
treated = random.random(rows) < 0.5
table = pa.table({
    "person_id": np.arange(10_000_000, 10_000_000 + rows),
    "county": pick([f"County {n}" for n in range(50)], random.integers(0, 50, rows)),
    "arm": pick(["Comparison", "Program"], treated),
    "age": random.integers(18, 90, rows),
    "readmitted": pick(["No", "Yes"], random.random(rows) < 0.2 - 0.05 * treated),
})
csv.write_csv(table, sys.argv[1] + ".csv", csv.WriteOptions(quoting_style="none"))
parquet.write_table(table, sys.argv[1] + ".parquet")
"""
_RDCORE = """
import sys
from rdcore import read_data

counts = read_data(sys.argv[1]).evidence.outcomes[0].counts
answer = sorted(int(number) for row in counts for events, total in row for number in (events, total - events))
"""
_PANDAS = """
import sys
import pandas as pd

frame = (pd.read_csv if sys.argv[1].endswith(".csv") else pd.read_parquet)(sys.argv[1])
answer = sorted(frame.groupby(["county", "arm", "readmitted"]).size().tolist())
"""
_REPORT = """
import json
# Unlike ru_maxrss, this starts afresh in each process.
peak = next(int(line.split()[1]) * 1024 for line in open("/proc/self/status") if line.startswith("VmHWM"))
print(json.dumps([answer, peak]))
"""


def python(code: str, *arguments: object) -> bytes:
    command = [sys.executable, "-c", code, *map(str, arguments)]
    usual = {name: value for name, value in os.environ.items() if name != "OPENBLAS_NUM_THREADS"}
    return subprocess.run(command, cwd=ROOT, env=usual, check=True, stdout=subprocess.PIPE).stdout


def measure(code: str, path: Path, runs: int = 5) -> tuple[list[float], str]:
    """The `answer` that the code leaves, with its best time and its peak memory."""
    compileall.compile_dir(ROOT / "rdcore", quiet=1)  # as pandas is, once installed
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        answer, peak = json.loads(python(code + _REPORT, path))
        times.append(time.perf_counter() - start)
    return answer, f"{min(times):.2f} s, {peak / 2**20:,.0f} MB"


def run() -> list[tuple[str, str, str]]:
    """Rows of the work, rdcore's figure and the peer's."""
    results = []
    with tempfile.TemporaryDirectory() as folder:
        stem = Path(folder, "people")
        for size in SIZES:
            python(_WRITE, stem, size)
            for suffix, name in ((".csv", "CSV"), (".parquet", "Parquet")):
                (ours, figure), (theirs, peer) = (
                    measure(code, stem.with_suffix(suffix)) for code in (_RDCORE, _PANDAS)
                )
                if ours != theirs:
                    raise AssertionError(f"rdcore and pandas count the {name} file differently")
                results.append((f"{size // 10**6} million person rows, {name}", figure, f"pandas: {peer}"))
    return results
