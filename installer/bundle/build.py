"""Builds the desktop bundle for this system into dist/. `launch.py --bundle` runs it, in a lean environment."""

import io
import json
import os
import platform
import re
import shutil
import subprocess
import sys
from importlib import metadata
from pathlib import Path

from PIL import Image
from PySide6.QtCore import QBuffer, Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from windplanner import __version__
from windplanner.energy.kernel_cache import baseline_variables, current_files

ROOT = Path(__file__).resolve().parents[2]
INSTALLER, WORK, DIST = ROOT / "installer", ROOT / "build" / "bundle", ROOT / "dist"
FOLDER, NAME = DIST / "windplanner", f"windplanner-{__version__}-{platform.machine().lower()}"
_NOT_BUNDLED = {"altgraph", "pip", "pyinstaller-hooks-contrib", "setuptools", "windplanner"}
_LICENCE_WORDS = ("licen", "copying", "notice")
_KERNEL = re.compile(r"^@(?:kernel|allocating_kernel|callback.*)\ndef (\w+)", re.MULTILINE)


def make_icons() -> None:
    image, content = QImage(1024, 1024, QImage.Format.Format_ARGB32), QBuffer()
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(str(ROOT / "resources" / "icons" / "windplanner.svg")).render(painter)
    image.save(content, "PNG")  # type: ignore[call-overload]  # The stubs ask for bytes, which Qt refuses.
    for suffix in ("ico", "icns"):
        Image.open(io.BytesIO(content.data().data())).save(WORK / f"windplanner.{suffix}")


def make_windows_version() -> None:
    numbers = (*map(int, re.findall(r"\d+", __version__)[:3]), 0)
    names = {"ProductName": "Wind Planner", "FileDescription": "Wind Planner", "ProductVersion": __version__}
    table = ", ".join(f"StringStruct({name!r}, {value!r})" for name, value in names.items())
    (WORK / "version.txt").write_text(
        f"VSVersionInfo(ffi=FixedFileInfo(filevers={numbers}, prodvers={numbers}), kids=["
        f"StringFileInfo([StringTable('040904B0', [{table}])]), VarFileInfo([VarStruct('Translation', [1033, 1200])])])"
    )


def compile_kernels() -> None:
    command = [sys.executable, "-m", "windplanner", "prepare", "--json"]
    printed = subprocess.run(command, env=os.environ | baseline_variables(), stdout=subprocess.PIPE, check=True).stdout
    shutil.rmtree(folder := WORK / "kernels", ignore_errors=True)
    folder.mkdir()
    for path in current_files(Path(json.loads(printed)["cache"])):
        shutil.copy(path, folder)
    missing = [
        f"{source.stem}.{name}"
        for source in (ROOT / "windplanner").rglob("*.py")
        for name in _KERNEL.findall(source.read_text(encoding="utf-8"))
        if not any(folder.glob(f"{source.stem}.{name}-*"))
    ]
    if missing:
        sys.exit(f"jobs/warm_up.py must use these kernels, so that the bundle has them: {', '.join(missing)}")


def gather_licences(folder: Path) -> None:
    folder.mkdir(parents=True)
    shutil.copy(ROOT / "LICENSE", folder / "Wind Planner.txt")
    shutil.copy(ROOT / "docs" / "credits.md", folder / "Credits.txt")
    shutil.copy(ROOT / "resources" / "fonts" / "LICENCES.txt", folder / "Fonts.txt")
    (folder / "Python.txt").write_text(_python_licence(), encoding="utf-8")
    for library in metadata.distributions():
        if library.name.lower() not in _NOT_BUNDLED:
            terms = library.metadata.get_all("License-Expression") or library.metadata.get_all("License") or []
            texts = [f"{library.name} {library.version}", *terms, *(library.metadata.get_all("Project-URL") or [])]
            files = [each for each in library.files or () if any(word in str(each).lower() for word in _LICENCE_WORDS)]
            texts += [
                each.read_binary().decode(errors="replace") for each in files if each.suffix not in (".py", ".pyc")
            ]
            (folder / f"{library.name}.txt").write_text("\n\n".join(texts), encoding="utf-8")
    # Qt's wheels only name their licence, and the LGPL 3 is a supplement to the GPL 3.
    shutil.copytree(INSTALLER / "bundle" / "licences", folder, dirs_exist_ok=True)


def _python_licence() -> str:
    library = Path(shutil.__file__).parent
    found = (path for folder in (library, library.parent) for path in sorted(folder.glob("LICENSE*.txt")))
    return next((path.read_text(encoding="utf-8") for path in found), "See https://docs.python.org/3/license.html")


def package() -> Path:
    if sys.platform == "win32":
        gather_licences(FOLDER / "licences")
        if (compiler := shutil.which("iscc")) is None:
            return Path(shutil.make_archive(str(DIST / f"{NAME}-windows"), "zip", DIST, FOLDER.name))
        flags = [f"/DVersion={__version__}", f"/O{DIST}", f"/F{NAME}-setup"]
        subprocess.run([compiler, *flags, INSTALLER / "windows" / "windplanner.iss"], check=True)
        return DIST / f"{NAME}-setup.exe"
    if sys.platform == "darwin":
        shutil.rmtree(disk := WORK / "disk", ignore_errors=True)
        gather_licences(disk / "Licences")
        subprocess.run(
            ["sh", INSTALLER / "macos" / "make_dmg.sh", DIST / "Wind Planner.app", disk, DIST / f"{NAME}.dmg"],
            check=True,
        )
        return DIST / f"{NAME}.dmg"
    gather_licences(FOLDER / "licences")
    shutil.copy(INSTALLER / "linux" / "add-to-desktop.sh", FOLDER)
    return Path(shutil.make_archive(str(DIST / f"{NAME}-linux"), "gztar", DIST, FOLDER.name))


def main() -> None:
    WORK.mkdir(parents=True, exist_ok=True)
    make_icons()
    make_windows_version()
    compile_kernels()
    places = ["--distpath", str(DIST), "--workpath", str(WORK), str(INSTALLER / "bundle" / "windplanner.spec")]
    subprocess.run([sys.executable, "-m", "PyInstaller", "--noconfirm", "--log-level", "WARN", *places], check=True)
    print(f"Built {package()}")


if __name__ == "__main__":
    main()
