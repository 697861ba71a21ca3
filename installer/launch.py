"""Sets up what Wind Planner needs, in .venv beside the project, and runs it.

    python installer/launch.py                  open the window
    python installer/launch.py optimize ...     any windplanner command
    python installer/launch.py --test ...       run the tests, with any options of pytest
    python installer/launch.py --lint           run ruff, mypy and import-linter
    python installer/launch.py --benchmark ...  run the benchmarks
    python installer/launch.py --bundle         build the desktop bundle into dist/, and try it
    python installer/launch.py --wine ...       on Debian, test and bundle the Windows build under Wine

It needs nothing but Python 3.11 or later.
"""

from __future__ import annotations

import ctypes
import hashlib
import importlib.util
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# The bundle has an environment of its own, or it would take in the libraries of the tests.
VENV = ROOT / "build" / "venv" if sys.argv[1:] == ["--bundle"] else ROOT / ".venv"
SCRIPTS = VENV / ("Scripts" if sys.platform == "win32" else "bin")
PYTHON = str(SCRIPTS / ("python.exe" if sys.platform == "win32" else "python"))
OLDEST_PYTHON = (3, 11)
_IN_PARALLEL = ("--numprocesses=auto", "--maxprocesses=4", "--dist=worksteal")
QT_PACKAGE_BY_LIBRARY = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libOpenGL.so.0": "libopengl0",
    "libX11-xcb.so.1": "libx11-xcb1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-xinerama.so.0": "libxcb-xinerama0",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def set_up(command: list[str]) -> bool:
    """Its output goes to standard error, which keeps standard output for results."""
    return subprocess.run(command, stdout=sys.stderr, cwd=ROOT).returncode == 0


def install_system_packages(packages: list[str]) -> None:
    """Where this cannot be done it says what is missing and goes on, since Qt may manage without."""
    if sys.platform != "linux" or not packages:
        return
    names = " ".join(packages)
    as_root = [] if os.geteuid() == 0 else ["sudo"]
    if shutil.which("apt-get") and (not as_root or shutil.which("sudo")):
        say(f"Installing system packages: {names}")
        apt = [*as_root, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
        set_up([*apt, "update"])
        if set_up([*apt, "install", "--yes", "--no-install-recommends", *packages]):
            return
    say(f"These system packages are missing (by their Debian names); ask an administrator for them: {names}")


def missing_qt_packages() -> list[str]:
    if sys.platform != "linux":
        return []
    missing = [] if any(Path("/usr/share/fonts").rglob("*.[ot]tf")) else ["fonts-dejavu-core"]
    for library, package in QT_PACKAGE_BY_LIBRARY.items():
        try:
            ctypes.CDLL(library)
        except OSError:
            missing.append(package)
    return missing


def prepare_environment(extra: str | None) -> None:
    """Installs again only when pyproject.toml has changed, or the project has moved."""
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    stamp = VENV / f"installed-{extra or 'program'}"
    if Path(PYTHON).exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    if not (Path(PYTHON).exists() and any(VENV.glob("installed-*"))):
        if importlib.util.find_spec("ensurepip") is None:  # Debian ships it apart.
            install_system_packages([f"python3.{sys.version_info.minor}-venv"])
        if not set_up([sys.executable, "-m", "venv", "--clear", str(VENV)]):
            sys.exit(f"Could not make a virtual environment in {VENV}; see the message above.")
    say("Installing Wind Planner's libraries. This takes a minute or two, once.")
    target = f".[{extra}]" if extra else "."
    if not set_up([PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable", target]):
        sys.exit("Could not install the libraries; check the message above, and the network.")
    stamp.write_text(wanted)
    (VENV / "installed-program").write_text(wanted)


def run(command: list[str], folder: Path | None = None) -> int:
    with subprocess.Popen(command, cwd=folder) as process:
        # Ctrl+C reaches the program too, which may still have a layout to write.
        earlier_handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
        status = process.wait()
        signal.signal(signal.SIGINT, earlier_handler)
    return status


def lint() -> int:
    checks = (["ruff", "check", "."], ["ruff", "format", "--check", "."], ["mypy"], ["lint-imports"])
    return max(abs(run([str(SCRIPTS / tool), *options], ROOT)) for tool, *options in checks)


def needs_qt(arguments: list[str]) -> bool:
    has_display = bool(os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))
    return (has_display and len(arguments) <= 1) or any(
        each.lower().endswith((".pdf", ".docx", ".png", ".svg")) for each in arguments
    )


def main(arguments: list[str]) -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"Wind Planner needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    if arguments[:1] == ["--wine"]:
        return run(["bash", str(ROOT / "installer" / "wine" / "run.sh"), *arguments[1:]])
    extra = arguments[0][2:] if arguments[:1] in (["--test"], ["--lint"], ["--benchmark"], ["--bundle"]) else None
    if extra != "lint" and (extra is not None or needs_qt(arguments)):
        install_system_packages(
            missing_qt_packages() + ["binutils"] * (extra == "bundle" and not shutil.which("objdump"))
        )
    prepare_environment(extra)
    if extra == "lint":
        return lint()
    if extra == "test":  # Compiled first, or each of the tests' processes would do it.
        return run([PYTHON, "-m", "windplanner", "prepare"]) or run(
            [PYTHON, "-m", "pytest", *_IN_PARALLEL, *arguments[1:]], ROOT
        )
    if extra == "benchmark":
        return run([PYTHON, "-m", "benchmarks", *arguments[1:]], ROOT)
    if extra == "bundle":
        return run([PYTHON, str(ROOT / "installer" / "bundle" / "build.py")], ROOT) or run(
            [PYTHON, str(ROOT / "installer" / "check_bundle.py")], ROOT
        )
    return run([PYTHON, "-m", "windplanner", *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
