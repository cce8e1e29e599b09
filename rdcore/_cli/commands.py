"""What each command does. Bad input exits 2 with a plain message; a bug keeps its traceback."""

import io
import json
import os
import re
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from rdcore import _analysis, _api, _export, _saved, _typed
from rdcore._api.settings import clustering_from, flag
from rdcore._cli.flags import PLAN_FLAGS, parser
from rdcore._cli.serve import serve
from rdcore._errors import InputError, quoted
from rdcore._report import build_report, notices, plan_report
from rdcore._results import Results

_OWN_FLAGS = ("json", "csv", "output", "base_url", "to_share")
_PLAN_KEYS = (
    "solved",
    "comparison_risk",
    "program_risk",
    "program_size",
    "comparison_size",
    "program_size_unrounded",
    "power",
    "design_effect",
    "clusters",
)


def _print_json(data: object) -> None:
    print(json.dumps(data, indent=2, ensure_ascii=False, allow_nan=False))


def _analyze(results: Results, own: dict[str, Any]) -> None:
    report = build_report(results)
    if own["json"]:
        _print_json(_export.record(results, report))
    elif own["csv"]:
        print(_export.csv_text(results, report), end="")
    else:
        print(_export.summary(report))


def _stand_ins(results: Results) -> list[str]:
    replaced = _api.printed_report(results).replaced
    return [
        f"The brief's font cannot print {quoted(label)}; it appears as {quoted(shown)}."
        for label, shown in replaced
    ]


def _same_file(one: str, other: str) -> bool:
    try:
        return Path(one).samefile(other)
    except (OSError, ValueError):
        return False


def _with_source(command: str, options: dict[str, Any]) -> None:
    own = {name: options.pop(name, None) for name in _OWN_FLAGS}
    source, output = options.get("source"), own["output"]
    study = _api.read_data(**options)
    updates_itself = command == "save" and not own["to_share"]
    if (
        output
        and source
        and _same_file(output, source)
        and not (updates_itself and _api.is_saved_study(source))
    ):
        raise InputError(f"{quoted(output, 200)} is the file being read. Choose another name for the output.")
    results = _analysis.analyze(study)
    told = notices(results)
    if command == "analyze":
        _analyze(results, own)
    elif command == "brief":
        _api.write_brief(results, output, base_url=own["base_url"])
        told += _stand_ins(results)
    elif command == "link":
        print(_api.share_link(study, own["base_url"]))
        told.append("Anyone with this link can read the figures in it, and it cannot be revoked.")
        if _saved.is_local(own["base_url"]):
            told.append("This is a local address, so other people may be unable to open the link.")
    else:
        _api.save_study(study, output, to_share=own["to_share"])
        if results.privacy in ("merged", "withheld", "impossible") and not own["to_share"]:
            told.append("This file keeps every small count. To pass a study on, use --to-share.")
    for notice in told:
        print(f"Note: {notice}", file=sys.stderr)


def _plan(options: dict[str, Any]) -> None:
    parsers = {"program_size": _typed.whole, "ratio": _typed.number, "cluster_size": _typed.number}
    given = {
        name: parsers.get(name, _typed.share)(options[name], flag(name))
        for name in PLAN_FLAGS
        if options[name]
    }
    numbers: dict[str, Any] = {
        name: value for name, value in given.items() if name not in ("icc", "cluster_size")
    }
    plan = _analysis.plan_study(**{"comparison_risk": 0} | numbers, clustering=clustering_from(given))
    report = plan_report(plan)
    if not options["json"]:
        print(_export.plan_summary(report))
        return
    detectable = dict(zip(("detectable_lower_risk", "detectable_higher_risk"), plan.detectable, strict=True))
    _print_json(
        {"format": 1, "headline": report.headline.text}
        | {key: getattr(plan, key) for key in _PLAN_KEYS}
        | detectable
    )


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    given = sys.argv[1:] if arguments is None else arguments
    # With a space in front, "-5/100" reaches our own checks instead of passing for a flag.
    options = vars(parser().parse_args([f" {each}" if re.match(r"-[\d.]", each) else each for each in given]))
    command = options.pop("command")
    try:
        if command == "serve":
            return serve(**options)
        if command == "plan":
            _plan(options)
        else:
            _with_source(command, options)
        sys.stdout.flush()
    except InputError as error:
        print(error, file=sys.stderr)
        return 2
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return 130
    return 0
