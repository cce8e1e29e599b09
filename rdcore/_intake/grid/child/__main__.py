"""Writes each column of each block of rows as it comes, and then a line that says where they all lie."""

import gc
import json
import os
import sys
from contextlib import suppress
from pathlib import Path

from . import NO_READER, Job, Refusal, Sheet
from .blocks import Output


def _cap_memory(allowance: int) -> None:
    # Windows has no such cap, and macOS may turn it down.
    if sys.platform != "win32":
        import resource

        in_use = 0
        with suppress(OSError):
            in_use = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            if in_use:
                resource.setrlimit(resource.RLIMIT_AS, (in_use + allowance,) * 2)


def _sheets(data: bytes, job: Job, output: Output) -> list[Sheet]:
    if job["kind"] == "workbook":
        from .workbook import load
    else:
        from .statistical import load
    _cap_memory(job["memory"] - len(data))
    return load(data, job, output)


def main() -> None:
    job = json.loads(sys.argv[2])
    sys.path.extend(entry for entry in job["path"] if entry not in sys.path)
    gc.disable()  # millions of cells, none of them garbage
    with os.fdopen(os.dup(1), "wb") as pipe:
        os.dup2(2, 1)  # a library's stray words must not get among the columns
        reply: list[Sheet] | str
        try:
            reply = _sheets(sys.stdin.buffer.read(), job, Output(pipe, job["values"], job["text"]))
        except Refusal as refusal:
            reply = str(refusal)
        except ImportError as error:
            print(error, file=sys.stderr)
            sys.exit(NO_READER)
        pipe.write(b"\n" + json.dumps(reply).encode())


if __name__ == "__main__":
    main()
