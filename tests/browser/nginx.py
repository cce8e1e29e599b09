"""The shipped nginx file, on ports that are free."""

import contextlib
import socket
import subprocess
import time

from tests.browser.driver import free_port
from tests.files import ROOT


def _wait_for(port):
    for _ in range(600):
        with contextlib.suppress(OSError), socket.create_connection(("127.0.0.1", port)):
            return
        time.sleep(0.05)
    raise TimeoutError("nginx did not start")


@contextlib.contextmanager
def nginx(folder, ports, edit=lambda config: config):
    port, config = free_port(), edit((ROOT / "deploy" / "nginx.conf").read_text())
    for usual, ours in zip((8501, 8502, 8080), (*ports, port), strict=True):
        config = config.replace(f"127.0.0.1:{usual};", f"127.0.0.1:{ours};")
    (folder / "nginx.conf").write_text(config)
    command = ["nginx", "-p", folder, "-e", "stderr", "-c", "nginx.conf", "-g", "daemon off;"]
    with subprocess.Popen(command) as process:
        try:
            _wait_for(port)
            yield f"http://127.0.0.1:{port}/rdcore"
        finally:
            process.terminate()
