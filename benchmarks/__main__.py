"""`python -m benchmarks [core] [rows] [packet] [server] [coverage]` prints Markdown tables. Linux only."""

import importlib
import os
import platform
import sys

HEADERS = {"coverage": ("Setting", "Coverage of the 95% headline interval", "Textbook interval")}

print(f"Python {platform.python_version()}, {platform.system()} {platform.machine()}, {os.cpu_count()} cores")
for name in sys.argv[1:] or ("core", "rows", "packet", "server", "coverage"):
    print("\n| " + " | ".join(HEADERS.get(name, ("Work", "rdcore", "Peer"))) + " |\n|---|---|---|")
    for row in importlib.import_module(f"benchmarks.{name}").run():
        print("| " + " | ".join(row) + " |", flush=True)
