import os
import subprocess
import sys

import pytest

from tests.builders import project
from windplanner.cli.main import main
from windplanner.formats.project_file import write_project

pytestmark = pytest.mark.skipif(not hasattr(os, "fork"), reason="it needs fork and resource limits")

KILLER = """
import os, random, signal, sys, time
from pathlib import Path
from windplanner.formats.project_file import read_project, write_project

path, wholes = Path("a.windplan"), [Path(name).read_bytes() for name in ("old.windplan", "new.windplan")]
new, dice, seen = read_project("new.windplan"), random.Random(1), [0, 0]
began = time.perf_counter()
write_project(path, new)
save_s = time.perf_counter() - began
for _ in range(200):
    path.write_bytes(wholes[0])
    if (child := os.fork()) == 0:
        write_project(path, new)
        os._exit(0)
    time.sleep(save_s * dice.uniform(0.5, 1.2))
    os.kill(child, signal.SIGKILL)
    os.waitpid(child, 0)
    seen[outcome := wholes.index(path.read_bytes())] += 1
    save_s *= 0.95 if outcome else 1.02  # Keeps the kills around the moment of writing.
print(*seen)
"""
ON_A_FULL_DISK = """
import resource, sys
from windplanner.cli.main import main
from windplanner.formats import disk

def filling(contents, write=disk.write_together):
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))
    write(contents)

disk.write_together = filling
sys.exit(main(sys.argv[1:]))
"""


def test_a_save_that_is_killed_at_200_random_moments_leaves_a_whole_file(tmp_path):
    for name, count in (("old", 10), ("new", 2000)):
        write_project(tmp_path / f"{name}.windplan", project([(400 * at, 0) for at in range(count)]))
    done = subprocess.run([sys.executable, "-c", KILLER], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    old_count, new_count = map(int, done.stdout.split())
    assert (old_count + new_count, min(old_count, new_count) > 5) == (200, True)


@pytest.mark.parametrize("output", ["--save a.windplan", "--out a.csv", "--out a.shp"])
def test_a_disk_that_fills_in_mid_write_leaves_the_earlier_files(tmp_path, monkeypatch, output):
    """The system's limit on a file's size fails a write part-way, as a full disk does."""
    monkeypatch.chdir(tmp_path)
    assert main(f"evaluate example:woolnorth --count 5 {output}".split()) == 0
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    done = subprocess.run(
        [sys.executable, "-c", ON_A_FULL_DISK, *f"evaluate example:woolnorth {output}".split()],
        capture_output=True,
        text=True,
    )
    assert (done.returncode, "any earlier file is unchanged" in done.stderr) == (2, True)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before
