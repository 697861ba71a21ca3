"""A real Dask scheduler and its workers, as processes on loopback."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import NamedTuple

_START_S = 120


class Cluster(NamedTuple):
    address: str
    scheduler: subprocess.Popen[bytes]
    workers: list[subprocess.Popen[bytes]]


@contextmanager
def dask_cluster(worker_count: int) -> Iterator[Cluster]:
    """Each process has a folder of its own and no display."""
    import distributed

    environment = {name: value for name, value in os.environ.items() if name not in ("DISPLAY", "QT_QPA_PLATFORM")}
    with ExitStack() as stack:

        def start(*arguments: str) -> tuple[subprocess.Popen[bytes], Path]:
            folder = stack.enter_context(tempfile.TemporaryDirectory())
            command = [sys.executable, "-m", "dask", *arguments, "--host", "127.0.0.1", "--no-dashboard"]
            command += ["--dashboard-address", "127.0.0.1:0"]
            process = stack.enter_context(
                subprocess.Popen(command, cwd=folder, env=environment, stderr=subprocess.DEVNULL)
            )
            stack.callback(process.kill)
            return process, Path(folder)

        scheduler, folder = start("scheduler", "--port", "0", "--scheduler-file", "scheduler.json")
        deadline, file = time.monotonic() + _START_S, folder / "scheduler.json"
        while not (file.exists() and file.read_text().rstrip().endswith("}")):
            assert time.monotonic() < deadline and scheduler.poll() is None, "the scheduler did not start"
            time.sleep(0.05)
        address = json.loads(file.read_text())["address"]
        workers = [start("worker", address, "--nthreads", "1", "--no-nanny")[0] for _ in range(worker_count)]
        with distributed.Client(address, set_as_default=False) as client:
            client.wait_for_workers(worker_count, _START_S)
        yield Cluster(address, scheduler, workers)
