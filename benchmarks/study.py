"""Studies of Horns Rev 1 by the whole command: two workers beside one, Dask beside local cores, and memory."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator

import psutil

from benchmarks.cluster import dask_cluster
from benchmarks.measure import Row, candidates_per_second, print_table
from windplanner.jobs.examples import load_example

RUN_SECONDS = 10


def run() -> bool:
    return print_table(("measure", "figures", "ratio", "target"), _rows())


def _rows() -> Iterator[Row]:
    evaluations = round(RUN_SECONDS * candidates_per_second(load_example("hornsrev1"), seconds=3, workers=1))
    study = f"example:hornsrev1 --counts 80 --seeds 6 --evaluations {evaluations}"
    one_s, two_s = (_study(f"{study} --workers {count}")[0] for count in (1, 2))
    yield Row(
        ("six runs, one worker and two", f"{one_s:.1f} s, {two_s:.1f} s", f"{one_s / two_s:.2f}", "at least 1.8"),
        one_s >= 1.8 * two_s,
    )
    timed = f"example:hornsrev1 --counts 80 --seeds 6 --seconds {RUN_SECONDS}"  # So that only the overhead differs.
    local_s = _study(f"{timed} --workers 2")[0]
    with dask_cluster(2) as cluster:
        dask_s = _study(f"{timed} --scheduler {cluster.address}")[0]
    cells = ("six runs of 10 s, two cores and two new Dask workers", f"{local_s:.1f} s, {dask_s:.1f} s")
    yield Row((*cells, f"{dask_s / local_s:.2f}", "under 1.1"), dask_s < 1.1 * local_s)
    few_mb, many_mb = (
        _study(f"example:woolnorth --counts 20 --evaluations 500 --seeds {count}")[1] for count in (20, 200)
    )
    yield Row(
        ("peak memory, 20 runs and 200", f"{few_mb:.0f} MB, {many_mb:.0f} MB", f"{many_mb / few_mb:.2f}", "under 1.05"),
        many_mb < 1.05 * few_mb,
    )


def _study(flags: str) -> tuple[float, float]:
    """Its seconds, and its peak memory in MB."""
    with tempfile.TemporaryDirectory() as folder:
        command, peak_bytes = [sys.executable, "-m", "windplanner", "study", *flags.split(), "--out", folder], 0
        began, process = (
            time.perf_counter(),
            psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL),
        )
        while process.poll() is None:
            peak_bytes = max(peak_bytes, process.memory_info().rss)
            time.sleep(0.05)
        assert process.returncode == 0
        return time.perf_counter() - began, peak_bytes / 1e6
