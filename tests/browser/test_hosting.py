"""The nginx example, and the package installed outside the checkout."""

import os
import shutil
import subprocess
import sys
import urllib.error
import zipfile

import pytest

from tests.browser.driver import PHONE, Server, fetch, free_port, wait_until_healthy
from tests.files import ROOT
from tests.helpers import pages_of


@pytest.mark.skipif(not shutil.which("nginx"), reason="nginx is not installed")
def test_two_replicas_behind_nginx_on_a_sub_path(visit, tmp_path):
    one, two = (Server(tmp_path / f"{name}.log", "--base-path", "rdcore", base="/rdcore") for name in "ab")
    port, config = free_port(), (ROOT / "deploy" / "nginx.conf").read_text()
    for usual, ours in ((8501, one.port), (8502, two.port), (8080, port)):
        config = config.replace(f"127.0.0.1:{usual};", f"127.0.0.1:{ours};")
    (tmp_path / "nginx.conf").write_text(config)
    (tmp_path / "data.csv").write_text("Arm,Died,Total\nProgram,15,150\nControl,100,250")
    url, command = (
        f"http://127.0.0.1:{port}/rdcore",
        ["nginx", "-p", tmp_path, "-e", "stderr", "-c", "nginx.conf", "-g", "daemon off;"],
    )
    with one, two, subprocess.Popen(command) as nginx:
        try:
            wait_until_healthy(url)
            tab = visit(url)
            tab.upload(tmp_path / "data.csv")
            tab.click("Less: it is bad")
            tab.reload()
            tab.go("Share")
            assert "about 30 fewer cases" in pages_of(tab.download("Download the PDF"))[0]
            link = tab.texts("[data-testid=stCode] code")[0]
            assert link.startswith(f"{url}/?s=")
            one.stop()
            for _ in range(8):  # new visitors, about half of whom belong to the stopped replica
                assert fetch(link).status == 200
            assert "about 30 fewer cases" in visit(link, PHONE).text
            with pytest.raises(urllib.error.HTTPError, match="404"):
                fetch(f"{url}/_stcore/metrics")
        finally:
            nginx.terminate()
    assert "GET /rdcore/" in (tmp_path / "access.log").read_text()
    assert not [log.name for log in tmp_path.glob("*.log") if link[-30:] in log.read_text()]


def test_a_base_path_that_ends_like_a_page_stays_whole(visit, tmp_path):
    with Server(tmp_path / "log", "--base-path", "program-impact", base="/program-impact") as server:
        tab = visit(server.url)
        tab.click("More examples")
        tab.press("A program that lowers")
        tab.go("Share")
        assert tab.texts("[data-testid=stCode] code")[0].startswith(f"{server.url}/?s=")
        tab.reload()
        assert tab.texts("[data-testid=stCode] code")[0].startswith(f"{server.url}/?s=")


def _wheel(folder):
    """Built from a copy that has a secret beside the config, which must stay behind."""
    copy = shutil.copytree(
        ROOT, folder / "copy", ignore=shutil.ignore_patterns(".venv", ".tools", ".git*", ".*cache", "tests")
    )
    (copy / ".streamlit" / "secrets.toml").write_text("password = 1")
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder],
        cwd=copy,
        check=True,
        capture_output=True,
    )
    wheel = next(folder.glob("*.whl"))
    assert not [
        name
        for name in zipfile.ZipFile(wheel).namelist()
        if "secrets" in name or not name.startswith("rdcore")
    ]
    return wheel


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_installed_elsewhere(visit, tmp_path, origin):
    if origin == "git" and not ((ROOT / ".git").exists() and shutil.which("git")):
        pytest.skip("this is not a git checkout")
    source, target = _wheel(tmp_path) if origin == "wheel" else f"git+{ROOT.as_uri()}", tmp_path / "installed"
    install = [
        sys.executable,
        "-m",
        "pip",
        "install",
        "-q",
        "--no-deps",
        "--no-build-isolation",
        "--no-index",
        "--target",
        target,
    ]
    subprocess.run([*install, source], check=True, capture_output=True)
    command, env = [shutil.which("rdcore", path=target / "bin")], os.environ | {"PYTHONPATH": str(target)}
    where = subprocess.check_output(
        [sys.executable, "-c", "import rdcore; print(rdcore.__file__)"], cwd=tmp_path, env=env, text=True
    )
    assert where.startswith(str(target))
    subprocess.run(
        [*command, "brief", "--counts", "15/150", "100/250", "-o", "b.pdf"],
        cwd=tmp_path,
        env=env,
        check=True,
        capture_output=True,
    )
    assert len(pages_of((tmp_path / "b.pdf").read_bytes())) == 2
    with Server(tmp_path / "log", command=command, folder=tmp_path, env=env) as server:
        tab = visit(server.url)
        tab.press("Home visits in 8 counties")
        assert "prevented about 6 readmissions" in tab.text
        color = tab.page.get_by_role("button", name="Get the PDF").evaluate(
            "e => getComputedStyle(e).backgroundColor"
        )
        assert color == "rgb(27, 94, 140)"
