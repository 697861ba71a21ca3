"""The search's speed beside the last release's, on one core, in turns. Both run through their command lines."""

import io
import json
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

from benchmarks.measure import Row, print_table

RELEASE = "f94327a"
HERE = Path(__file__).parents[1]
ROUNDS = 8
LEAST_RATIO = 0.95
CASES = {
    "Horns Rev 1, `park`, annealing": ("example:hornsrev1",),
    "Horns Rev 1, `park`, TDA": ("example:hornsrev1", "--method", "tda"),
    "Horns Rev 1, `gauss`, annealing": ("example:hornsrev1", "--wake", "gauss"),
    "the paper's 20, `kusiak`, annealing": ("example:paper-20",),
    "the paper's 500, `kusiak`, annealing": ("example:paper-500",),
}


def run() -> bool:
    if (folder := unpacked_release()) is None:
        print(f"Skipped: this copy has no git history, so no release {RELEASE}.")
        return True
    headings = ("case", "candidates a second, over the release's", "target")
    return print_table(headings, (_row(name, flags, folder) for name, flags in CASES.items()))


def unpacked_release() -> Path | None:
    """It stays in the temporary folder, so that its kernels are compiled only once."""
    folder = Path(tempfile.gettempdir()) / f"windplanner-{RELEASE}"
    if not (folder / "windplanner").is_dir():
        archive = subprocess.run(["git", "archive", RELEASE], cwd=HERE, capture_output=True)
        if archive.returncode:
            return None
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
            files.extractall(folder, filter="data")
    return folder


def figures_in(folder: Path, *arguments: str) -> dict:
    command = [sys.executable, "-m", "windplanner", *arguments, "--json"]
    return json.loads(subprocess.run(command, cwd=folder, capture_output=True, check=True).stdout)


def _row(name: str, flags: tuple[str, ...], release: Path) -> Row:
    def rate(folder: Path) -> float:
        figures = figures_in(folder, "optimize", *flags, "--seconds", "1.5", "--workers", "1")
        return figures["evaluations"] / figures["search_seconds"]

    # A shared machine has slow spells, which only ever lower a rate. So each side's best is compared.
    ours, theirs = zip(*((rate(HERE), rate(release)) for _ in range(ROUNDS)), strict=True)
    ratio = max(ours) / max(theirs)
    return Row((name, f"{ratio:.2f} ×", f"{LEAST_RATIO} ×"), ratio >= LEAST_RATIO)
