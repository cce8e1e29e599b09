"""Feeds the parsers odd input, under a cap on memory and time. Only a result or an InputError will do.

`python -m tests.properties.fuzz FIRST_SEED COUNT [TARGET ...]` prints each fault and a count of the results.
"""

import json
import random
import re
import resource
import signal
import sys
import traceback
import warnings

import rdcore
from rdcore._analysis import release
from rdcore._analysis.districts import in_districts
from rdcore._render import FORMATS, Job, render
from rdcore._report.district_page import district_document
from rdcore._suggest.districts import read_for
from rdcore._ui.state.district_list import to_save
from rdcore._ui.tab import pack, unpack
from tests.helpers import DAY, strings_in, typed
from tests.properties import fuzz_inputs

_MOST_BYTES = 3 * 2**30  # of address space, of which the libraries alone reserve over a third
_MOST_SECONDS = 10  # of processor time for one input, where a few hundredths are usual
_LONGEST_MESSAGE = 6_000  # twenty problems, each of a few lines
_EXPORTED = 0.03
_NOT_A_NUMBER = re.compile(r"(?i)\b(nan|inf)\b")
_PLANNED = typed("74/300", "145/400", uptake=0.5, cost_per_person=500, cost_per_case=9_000)


def _used(study, chance):
    """All that a study says, once it has been saved, opened, analysed and perhaps exported."""
    assert rdcore._saved.from_file(rdcore._saved.to_file(study)) == study
    results = rdcore.analyze(study)
    data = rdcore.to_dict(results)
    json.dumps(data, allow_nan=False)
    job = Job(release(results, to_author=results.privacy == "exposed"), DAY)
    if chance.random() < _EXPORTED:
        render(chance.choice(sorted(FORMATS.keys() - {"districts", "charts"})), job)
    return [*data["notices"], *strings_in(job.document())]


def _read(keywords, chance):
    return _used(rdcore.read_data(**keywords), chance)


def _updated(given, chance):
    return _used(rdcore.update_study(rdcore.read_data(given[0]), given[1]), chance)


def _listed(data, _):
    found = read_for(_PLANNED, data)
    pages = in_districts(rdcore.analyze(_PLANNED), found.districts).pages
    return [found.reading, *strings_in([district_document(each, 1, today=DAY) for each in pages[:5]])]


def _restored(text, chance):
    work = unpack(text)
    assert unpack(pack(work)) == work
    return _used(to_save(work), chance) if work.study else []


TARGETS = {
    **dict.fromkeys(("dates", "rules", "bands", "budgets", "web_tables", "study_files", "links"), _read),
    "district_lists": _listed,
    "recipes": _updated,
    "tabs": _restored,
}


class _TooSlow(BaseException):
    """No handler in the product can mistake it for bad input."""


def _stop(*_):
    raise _TooSlow


def _gives_a_result(target, seed):
    chance = random.Random(f"{target} {seed}")
    given = getattr(fuzz_inputs, target)(chance)
    signal.setitimer(signal.ITIMER_PROF, _MOST_SECONDS)
    try:
        said, is_result = " ".join(TARGETS[target](given, chance)), True
    except rdcore.InputError as error:
        said, is_result = str(error), False
        assert len(said) < _LONGEST_MESSAGE, f"a message of {len(said)} characters"
        said.encode()
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
    shown = (
        None
        if re.search("(?i)nan|inf", repr(given).replace("\\x00", "")) and target not in ("links", "tabs")
        else _NOT_A_NUMBER.search(said)
    )
    assert not shown, said[max(shown.start() - 80, 0) : shown.end() + 20]
    return is_result


def main(first, count, *targets):
    resource.setrlimit(resource.RLIMIT_AS, (_MOST_BYTES, _MOST_BYTES))
    signal.signal(signal.SIGPROF, _stop)
    warnings.simplefilter("error", RuntimeWarning)  # how NumPy tells of a NaN
    faults = 0
    for target in targets or TARGETS:
        results = 0
        for seed in range(int(first), int(first) + int(count)):
            try:
                results += _gives_a_result(target, seed)
            except (Exception, _TooSlow) as error:
                faults += 1
                frames = traceback.extract_tb(error.__traceback__)
                place = next((each for each in reversed(frames) if "rdcore" in each.filename), frames[-1])
                print(f"FAULT {target} {seed} {place.filename}:{place.lineno} {error!a:.200}", flush=True)
        print(target, results, flush=True)
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
