"""What each command does. Bad input exits 2 with a plain message; a bug keeps its traceback."""

import io
import json
import os
import re
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, fields
from functools import partial
from pathlib import Path
from typing import Any

from rdcore import _analysis, _api, _saved
from rdcore._analysis import Results, release
from rdcore._api import comparing, publishing
from rdcore._api.read_data import earlier_study
from rdcore._api.settings import clustering_from
from rdcore._api.writing import brief_notes, job_for_author
from rdcore._cli.flags import PLAN_FLAGS, parser
from rdcore._cli.serve import serve
from rdcore._errors import InputError, about, as_flag, quoted
from rdcore._render import Job, render
from rdcore._report import notices, plan_report
from rdcore._report.changes import changes_between
from rdcore._study import Study, typed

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


def _print_notes(notes: Iterable[str]) -> None:
    for note in notes:
        print(f"Note: {note}", file=sys.stderr)


@dataclass(frozen=True)
class _Output:
    """The flags that belong to a command, and not to the study."""

    json: bool = False
    csv: bool = False
    output: str = ""
    base_url: str = ""
    to_share: bool = False
    districts: str | None = None
    update: str | None = None
    correction: str | None = None
    new: bool = False
    newer: bool = False


def _analyze(_: Study, results: Results, wanted: _Output) -> list[str]:
    if wanted.json:
        _print_json(_api.to_dict(results))
    else:
        data = render("csv" if wanted.csv else "text", Job(release(results, to_author=True)))
        print(data.decode("utf-8-sig"), end="")
    return []


def _brief(_: Study, results: Results, wanted: _Output) -> list[str]:
    _api.write_brief(results, wanted.output, base_url=wanted.base_url)
    return brief_notes(job_for_author(release(results), wanted.base_url))


def _packet(study: Study, _: Results, wanted: _Output) -> list[str]:
    if not wanted.output.lower().endswith(".zip"):
        raise InputError(f"District pages come as a ZIP file. End {quoted(wanted.output, 200)} with .zip.")
    if wanted.districts:
        _refuse_to_overwrite(wanted.districts, wanted.output)
    return _api.export(study, wanted.output, districts=wanted.districts, base_url=wanted.base_url)


def _link(_: Study, results: Results, wanted: _Output) -> list[str]:
    print(_saved.to_link(release(results), wanted.base_url))
    notes = ["Anyone with this link can read the figures in it, and it cannot be revoked."]
    if _saved.is_local(wanted.base_url):
        notes.append("This is a local address, so other people may be unable to open the link.")
    return notes


def _on_small_counts(results: Results) -> list[str]:
    if results.privacy in ("merged", "details", "curve", "withheld", "impossible"):
        return ["This file keeps every small count. To pass a study on, use --to-share."]
    return []


def _save(study: Study, results: Results, wanted: _Output) -> list[str]:
    _api.save_study(study, wanted.output, to_share=wanted.to_share)
    return [] if wanted.to_share else _on_small_counts(results)


def _publish(study: Study, results: Results, wanted: _Output) -> list[str]:
    made, notes = publishing.published(
        study,
        wanted.base_url,
        update=wanted.update,
        correction=wanted.correction,
        new=wanted.new,
        newer=wanted.newer,
        save_as=wanted.output,
    )
    print(made.address)
    if made.address == study.address and wanted.update is None:
        notes.append("This replaced the page at the study's own address. For another page, give --new.")
    if _saved.is_local(wanted.base_url):
        notes.append("This is a local address, so other people may be unable to open the page.")
    return notes + (_on_small_counts(results) if wanted.output else [])


def _publications(_: dict[str, Any]) -> None:
    with publishing.own_store() as store:
        for each in store.listing():
            print(each.id, each.updated or each.published, each.address, each.title, sep="\t")
        _print_notes(store.regraded())


# Each does its work, and returns any notes of its own.
_STUDY_COMMANDS: dict[str, Callable[[Study, Results, _Output], list[str]]] = {
    "analyze": _analyze,
    "brief": _brief,
    "export": lambda _, results, wanted: _api.export(results, wanted.output, base_url=wanted.base_url),
    "packet": _packet,
    "link": _link,
    "save": _save,
    "publish": _publish,
}


def _refuse_to_overwrite(source: str, output: str, *, unless_study: bool = False) -> None:
    """Only saving a study over itself may replace the file being read."""
    try:
        is_source = Path(output).samefile(source)
    except (OSError, ValueError):
        return
    if is_source and not (unless_study and _api.is_saved_study(source)):
        raise InputError(f"{quoted(output, 200)} is the file being read. Choose another name for the output.")


def _with_source(command: str, options: dict[str, Any]) -> None:
    own = [each.name for each in fields(_Output) if each.name in options]
    wanted = _Output(**{name: options.pop(name) for name in own})
    study = _api.read_data(**options)
    if wanted.output and options["source"]:
        is_saving = command in ("save", "publish") and not wanted.to_share
        _refuse_to_overwrite(options["source"], wanted.output, unless_study=is_saving)
    results = _analysis.analyze(study)
    own_notes = _STUDY_COMMANDS[command](study, results, wanted)
    _print_notes([*notices(results), *own_notes])


def _update(options: dict[str, Any]) -> None:
    saved, source, wanted = options.pop("study"), options.pop("source"), _Output(output=options.pop("output"))
    _refuse_to_overwrite(source, wanted.output)
    earlier = earlier_study(saved)
    study = _api.update_study(earlier, source, **options)
    results = _analysis.analyze(study)
    own_notes = _save(study, results, wanted)
    for what, before, now in changes_between(earlier, study):
        print(f"{what}\n  Before: {before}\n  Now:    {now}")
    _print_notes([*notices(results), *own_notes])


def _plan(options: dict[str, Any]) -> None:
    parsers = {"program_size": typed.whole, "ratio": typed.number, "cluster_size": typed.number}
    given: dict[str, Any] = {"comparison_risk": 0}
    for name in filter(options.get, PLAN_FLAGS):
        with about(name):
            given[name] = parsers.get(name, typed.share)(options[name], "")
    clustering = clustering_from({name: given.pop(name) for name in ("icc", "cluster_size") if name in given})
    plan = _analysis.plan_study(**given, clustering=clustering)
    report = plan_report(plan)
    if not options["json"]:
        print(report.headline.text, *report.notes, sep="\n\n")
        return
    detectable = dict(zip(("detectable_lower_risk", "detectable_higher_risk"), plan.detectable, strict=True))
    figures = {key: getattr(plan, key) for key in _PLAN_KEYS}
    _print_json({"format": 1, "headline": report.headline.text} | figures | detectable)


def _compare(options: dict[str, Any]) -> None:
    from rdcore._render import side_by_side

    results = comparing.analyzed(options["studies"])
    if output := options["output"]:
        for source in options["studies"]:
            _refuse_to_overwrite(source, output)
        comparing.write(results, output)
    if options["json"]:
        _print_json(side_by_side.record(comparing.for_author(results)))
    elif not output:
        print(side_by_side.text(comparing.for_author(results)))


_OTHER_COMMANDS: dict[str, Callable[[dict[str, Any]], None]] = {
    "compare": _compare,
    "plan": _plan,
    "update": _update,
    "withdraw": lambda options: _api.withdraw(options["publication"]),
    "publications": _publications,
}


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
        _OTHER_COMMANDS.get(command, partial(_with_source, command))(options)
        sys.stdout.flush()
    except InputError as error:
        print(error.worded(as_flag), file=sys.stderr)
        return 2
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return 130
    return 0
