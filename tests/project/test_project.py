"""The package and its manual keep their promises."""

import argparse
import doctest
import importlib
import inspect
import re
import shlex
import subprocess
import sys
import tomllib

import pytest
from packaging.requirements import Requirement

import rdcore
from rdcore._cli import main
from rdcore._cli.flags import parser
from rdcore._examples import EXAMPLES
from tests.files import ROOT
from tests.helpers import finding, pages_of, pdf_of, stored_parts

PAGES = {
    path: path.read_text(encoding="utf-8")
    for path in [ROOT / "README.md", ROOT / "CHANGELOG.md", *(ROOT / "docs").glob("*.md")]
}
MANUAL = "\n".join(PAGES.values())
PUBLIC = (
    "Estimate InputError Results Study __version__ analyze compare export load_study publish read_data "
    "risk_difference save_study share_link to_dict update_study withdraw write_brief"
)


def blocks(language):
    return re.findall(rf"```{language}\n(.*?)```", MANUAL, re.DOTALL)


def test_the_public_surface_is_only_what_we_keep_for_good():
    assert sorted(rdcore.__all__) == PUBLIC.split()
    assert [name for name in vars(rdcore) if not name.startswith("_") and name not in rdcore.__all__] == []


def test_importing_and_analysing_four_counts_loads_nothing_heavy():
    code = (
        "import sys, rdcore; rdcore.to_dict(rdcore.analyze(rdcore.read_data(counts=['1/9', '2/9']))); "
        "print(*sys.modules)"
    )
    loaded = set(subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split())
    assert "numpy" in loaded
    heavy = {"streamlit", "altair", "reportlab", "pandas", "polars", "scipy", "pyarrow", "sqlalchemy"}
    assert not loaded & heavy


def test_reading_a_file_loads_no_room_that_words_draws_or_publishes(tmp_path):
    (path := tmp_path / "counts.csv").write_text("Arm,Died,Total\nProgram,20,100\nControl,30,100")
    code = (
        "import sys; from rdcore import read_data; read_data(sys.argv[1], accept=True); print(*sys.modules)"
    )
    loaded = set(subprocess.check_output([sys.executable, "-c", code, path], cwd=ROOT, text=True).split())
    assert "rdcore._suggest" in loaded
    assert not loaded & {"rdcore._report", "rdcore._render", "rdcore._store", "rdcore._web"}


def test_streamlit_never_looks_up_this_computers_address():
    code = """
import asyncio, socket
from streamlit import config
from streamlit.web import bootstrap
from streamlit.web.server import server_util
from rdcore._ui import server

def refuse(*_, **__):
    raise SystemExit("it reached for the network")

async def foreign_origin():
    socket.socket.connect = socket.getaddrinfo = refuse
    bootstrap._print_url(False)
    async with server.lifespan(None):
        assert not server_util.is_url_from_allowed_origins("https://example.org")

config.set_option("server.headless", True)
asyncio.run(foreign_origin())
"""
    assert "localhost" in subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True)


def test_no_logger_of_a_server_prints_an_errors_message():
    code = """
import asyncio
from streamlit import config, logger
from rdcore._ui import server

async def fail():
    async with server.lifespan(None):
        for name in ("streamlit.runtime.backend_operation_handler", "streamlit.made.later"):
            try:
                int("".join(["Gray", "stone"]))
            except ValueError as error:
                logger.get_logger(name).exception("It failed: %s", error)

config.set_option("server.headless", True)
asyncio.run(fail())
"""
    logged = subprocess.run([sys.executable, "-c", code], cwd=ROOT, text=True, capture_output=True).stderr
    assert (logged.count("It failed: ValueError"), "Graystone" in logged) == (2, False)


def test_requirements_pin_every_dependency_within_its_bounds():
    declared = map(
        Requirement, tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    )
    pins = dict(line.split("==") for line in (ROOT / "requirements.txt").read_text().split())
    for each in declared:
        assert pins.pop(each.name + "".join(f"[{extra}]" for extra in each.extras)) in each.specifier
    assert pins == {}


def test_every_name_flag_and_key_is_in_the_manual():
    commands = next(
        each for each in parser()._actions if isinstance(each, argparse._SubParsersAction)
    ).choices
    flags = {flag for command in commands.values() for flag in command._option_string_actions} - {
        "-h",
        "--help",
    }
    likewise = {flag for flag in flags if flag.replace("--comparison-", "--program-") in flags - {flag}}
    assert [flag for flag in flags - likewise if not re.search(rf"{flag}(?![\w-])", MANUAL)] == []
    data = rdcore.to_dict(rdcore.analyze(EXAMPLES["before-after"].study()))
    saved = [field.encode_name for name, part in stored_parts().items() if name != "Moment" for field in part]
    names = [*rdcore.__all__, *data, *data["findings"][0], *saved]
    assert [name for name in names if not re.search(rf'[`"]{name}[`"]', MANUAL)] == []
    assert all(f"`rdcore {command}" in MANUAL for command in commands)


def test_the_manuals_commands_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lines = [line for block in blocks("sh") for line in block.splitlines() if line.startswith("rdcore ")]
    assert len(lines) > 10
    for line in lines:
        assert main(shlex.split(line)[1:]) == 0, line


def test_the_python_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    runner = doctest.DocTestRunner()
    for text in [*blocks("pycon"), inspect.getdoc(rdcore.risk_difference), inspect.getdoc(rdcore.read_data)]:
        result = runner.run(doctest.DocTestParser().get_doctest(text, dict(vars(rdcore)), "manual", None, 0))
        assert result.attempted
        assert not result.failed


def test_the_manuals_study_file_opens():
    assert finding(rdcore.read_data(blocks("json")[0].encode()))["program"] == {"events": 49, "total": 275}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!http)([^)#]+)", PAGES[page])
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_to_a_section_find_its_heading(page):
    for target, section in re.findall(r"\]\((?!http)([^)#]*)#([^)]+)", PAGES[page]):
        text = PAGES[(page.parent / target).resolve() if target else page]
        headings = re.findall(r"^#+ (.*)", text.lower(), re.MULTILINE)
        assert section in [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings]


def test_the_sample_brief_is_current():
    fresh = pages_of(pdf_of(EXAMPLES["counties"].study()))
    sample = pages_of((ROOT / "docs" / "sample-brief.pdf").read_bytes())
    assert [page.replace("December 1, 2026", "March 31, 2026") for page in sample] == fresh


@pytest.mark.parametrize(
    "name",
    ["adjustment", "core", "coverage", "heavy", "packet", "people", "published", "rows", "server", "studies"],
)
def test_each_benchmark_still_finds_what_it_imports(name):
    assert callable(importlib.import_module(f"benchmarks.{name}").run)
