"""Sets rdcore up in its own folder, then opens the dashboard or runs the tests.

python run.py [flags of `rdcore serve`]
python run.py test [arguments of pytest]
"""

import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
HOME = ROOT / ".venv"
PYTHON = HOME / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
OLDEST_PYTHON = (3, 11)


def set_up(requirements: str) -> None:
    wanted = b"".join(
        (ROOT / name).read_bytes() for name in ("pyproject.toml", "requirements.txt", requirements)
    )
    stamp = HOME / f"installed-{requirements}"
    if stamp.exists() and stamp.read_bytes() == wanted:
        return
    print(f"Setting up in {HOME}. This takes a minute or two, once.", flush=True)
    if not any(HOME.glob("installed-*")):
        venv.create(HOME, with_pip=True, clear=True, symlinks=sys.platform != "win32")
    if subprocess.call([PYTHON, "-m", "pip", "install", "--quiet", "-r", requirements, "-e", "."], cwd=ROOT):
        sys.exit("Setting up failed. Check the message above and your network, then run this again.")
    stamp.write_bytes(wanted)


def main(arguments: list[str]) -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("rdcore needs Python 3.11 or newer. Get it from python.org.")
    if arguments[:1] == ["test"]:
        set_up("requirements-dev.txt")
        command = ["pytest", "--numprocesses=auto", "--maxprocesses=4", "--dist=loadfile", *arguments[1:]]
    else:
        set_up("requirements.txt")
        command = ["rdcore", "serve", "--open", *arguments]
    try:
        return subprocess.call([PYTHON, "-m", *command], cwd=ROOT)
    except KeyboardInterrupt:
        return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
