"""Kernels are kept under their sources' name. Each run here is a new process, on a small copy of the package."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from windplanner.energy import kernel_cache

KERNEL = """
from windplanner.energy.compiler import kernel
from windplanner.energy.factor import FACTOR

@kernel
def scaled(number):
    return FACTOR * number
"""
CALLER = """
import sys
from windplanner.energy.kernel_cache import when_compiling
from windplanner.energy.scaling import scaled

sys.frozen, sys.executable = True, sys.argv[1]
with when_compiling(lambda: print("compiled", end=" ")):
    print(scaled(7), end="")
"""
RIVAL = """
import sys
from windplanner.energy import compiler
from windplanner.energy.kernel_cache import when_compiling
from windplanner.energy.scaling import scaled

def keep_when_told(*kernel, keep=compiler.keep_kernel):
    print("compiled", flush=True)
    input()
    keep(*kernel)

compiler.keep_kernel, said = keep_when_told, []
with when_compiling(lambda: said or said.append(print("lacks it", flush=True))):
    print(scaled(7))
"""
FOR_A_BUNDLE = kernel_cache.baseline_variables()
FEATURES = kernel_cache._baseline_features()


def run(folder, cache, program="one.exe", **variables):
    variables = os.environ | {"PYTHONPATH": os.pathsep.join([str(folder), *sys.path])} | variables
    variables |= {"WINDPLANNER_CACHE": str(cache), "PYTHONDONTWRITEBYTECODE": "1"}
    command = [sys.executable, "-c", CALLER, program]
    return subprocess.run(command, cwd=folder, env=variables, stdout=subprocess.PIPE, text=True, check=True).stdout


@pytest.fixture
def copy(tmp_path):
    (energy := tmp_path / "first" / "windplanner" / "energy").mkdir(parents=True)
    for name in ("compiler.py", "kernel_cache.py"):
        shutil.copy(Path(kernel_cache.__file__).with_name(name), energy)
    (energy.parent / "__init__.py").write_text("__version__ = '1'")
    (energy / "scaling.py").write_text(KERNEL)
    (energy / "factor.py").write_text("FACTOR = 2")
    return energy.parents[1]


def test_a_kernel_is_compiled_again_only_if_what_it_imports_changes_or_its_file_is_damaged(copy, tmp_path):
    cache = tmp_path / "cache"
    assert run(copy, cache) == "compiled 14"
    moved = shutil.copytree(copy, tmp_path / "second")
    (moved / "windplanner" / "energy" / "unrelated.py").write_text("OTHER = 1")
    assert run(moved, cache, "other.exe") == "14"
    [kept] = cache.glob("kernels/*/*")
    kept.write_bytes(kept.read_bytes()[:500])
    assert run(moved, cache) == "compiled 14"
    (moved / "windplanner" / "energy" / "factor.py").write_text("FACTOR = 3")
    assert run(moved, cache) == "compiled 21"


@pytest.mark.parametrize("is_killed", [False, True])
def test_a_process_waits_for_the_one_that_compiles_a_kernel_and_takes_over_if_that_is_killed(copy, tmp_path, is_killed):
    def start():
        variables = os.environ | {"PYTHONPATH": os.pathsep.join([str(copy), *sys.path])}
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        variables["WINDPLANNER_CACHE"] = str(tmp_path / "cache")
        return subprocess.Popen([sys.executable, "-c", RIVAL], cwd=copy, env=variables, **pipes)

    with start() as first:
        assert [first.stdout.readline() for _ in range(2)] == ["lacks it\n", "compiled\n"]
        with start() as second:
            assert second.stdout.readline() == "lacks it\n"
            if is_killed:
                first.kill()
            else:
                assert first.communicate("\n")[0] == "14\n"
            assert second.communicate("\n")[0] == "compiled\n" * is_killed + "14\n"
    assert len(list(tmp_path.glob("cache/kernels/*/*"))) == 1


@pytest.mark.skipif(not FEATURES, reason="the baseline suits every processor of this kind")
def test_shipped_kernels_serve_a_processor_that_they_suit_and_no_other(copy, tmp_path):
    if not set(FEATURES) <= set(kernel_cache._processor()[1]):
        pytest.skip("this processor is older than the baseline")
    assert run(copy, tmp_path / "build", **FOR_A_BUNDLE) == "compiled 14"
    [built] = (tmp_path / "build" / "kernels").iterdir()
    built.rename(copy / "windplanner" / "kernels")
    assert run(copy, tmp_path / "cache") == "14"
    assert not (tmp_path / "cache").exists()
    (tmp_path / "no folder").touch()
    assert run(copy, tmp_path / "no folder", NUMBA_CPU_NAME="x86-64", NUMBA_CPU_FEATURES="+sse2") == "compiled 14"
