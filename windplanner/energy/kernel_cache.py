"""Where compiled kernels are kept: in a bundle, and in the user's cache. Free of numba, which is slow to load."""

import hashlib
import os
import re
import sys
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path

import platformdirs

from windplanner import __version__

if sys.platform == "win32":
    import msvcrt
else:
    import fcntl

KERNEL_PACKAGES = ("costs", "energy", "search")
_PACKAGE = Path(__file__).parent.parent
SHIPPED_FOLDER = _PACKAGE / "kernels"
"""Only a bundle has it, and it is never written to."""
_X86_64_V3 = ("avx", "avx2", "bmi", "bmi2", "f16c", "fma", "lzcnt", "movbe", "popcnt", "sse4.2", "xsave")
_LONGEST_WAIT_S = 120
"""For another process to compile a kernel. It may have been suspended."""
_compile_listeners: list[Callable[[], None]] = []
_IMPORT = re.compile(r"^from (windplanner[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


@cache
def _sources() -> dict[str, str]:
    """The text of each module in the packages that hold kernels, by the module's name."""
    paths = (path for folder in KERNEL_PACKAGES for path in _PACKAGE.glob(f"{folder}/**/*.py"))
    return {_module_name(path): path.read_text(encoding="utf-8") for path in paths}


def _module_name(path: Path) -> str:
    return ".".join(path.relative_to(_PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__")


def _digest(*texts: str) -> str:
    return hashlib.sha256("\0".join(texts).encode()).hexdigest()


@cache
def _imports(module: str) -> set[str]:
    named = set()
    for origin, names in _IMPORT.findall(_sources()[module]):
        named |= {origin, *(f"{origin}.{name}" for name in re.findall(r"\w+", names))}
    return named & _sources().keys()


def _with_all_it_imports(module: str) -> set[str]:
    found, fresh = set[str](), {module}
    while fresh:
        found |= fresh
        fresh = {name for importer in fresh for name in _imports(importer)} - found
    return found


@cache
def engine_digest() -> str:
    """The same on every computer that has the same models and search."""
    return _digest(__version__, *(text for _, text in sorted(_sources().items())))


def baseline_variables() -> dict[str, str]:
    """The environment in which numba compiles for a bundle, and so for nearly every processor of this kind."""
    features = ",".join(f"+{each}" for each in _baseline_features())
    return {"NUMBA_CPU_NAME": "x86-64-v3" if features else "generic", "NUMBA_CPU_FEATURES": features}


def _baseline_features() -> tuple[str, ...]:
    from llvmlite import binding

    return _X86_64_V3 if binding.get_process_triple().startswith("x86_64") else ()


@cache
def _processor() -> tuple[str, list[str]]:
    """The one that numba compiles for, and its features."""
    from llvmlite import binding

    features = os.environ.get("NUMBA_CPU_FEATURES")
    with suppress(RuntimeError):  # LLVM cannot tell on every system.
        features = binding.get_host_cpu_features().flatten() if features is None else features
    name = os.environ.get("NUMBA_CPU_NAME") or binding.get_host_cpu_name()
    return name, sorted(each[1:] for each in (features or "").split(",") if each.startswith("+"))


@cache
def cache_folder() -> Path:
    """One for each processor, since computers may share a home folder."""
    from importlib.metadata import version

    root = os.environ.get("WINDPLANNER_CACHE") or platformdirs.user_cache_dir("windplanner", appauthor=False)
    return Path(root) / "kernels" / _digest(__version__, sys.version, version("numba"), repr(_processor()))[:8]


@cache
def _folders() -> tuple[Path, ...]:
    is_suited = set(_baseline_features()) <= set(_processor()[1])
    return (SHIPPED_FOLDER, cache_folder()) if is_suited else (cache_folder(),)


@cache
def _module_digest(module: str) -> str:
    """Of a module's source and all that it imports: numba's own check misses edits to other files."""
    return _digest(module, *(_sources()[name] for name in sorted(_with_all_it_imports(module))))[:12]


def _stem(module: str, function: str) -> str:
    return f"{module.rpartition('.')[2]}.{function}-{_module_digest(module)}"


def kernel_name(module: str, function: str, signature: str) -> str:
    return f"{_stem(module, function)}-{_digest(signature)[:12]}"


def current_files(folder: Path) -> list[Path]:
    """Those of a cache that belong to these sources."""
    digests = {*map(_module_digest, _sources()), engine_digest()[:16]}
    return [path for path in folder.iterdir() if digests & set(path.name.split("-"))]


def read_kernel(name: str) -> bytes | None:
    for folder in _folders():
        with suppress(OSError):
            return (folder / name).read_bytes()
    return None


def keep_kernel(name: str, content: bytes) -> None:
    """Processes may compile side by side. Without a cache the program still works, and compiles at each launch."""
    draft = cache_folder() / f"{uuid.uuid4().hex[:12]}.tmp"
    with suppress(OSError):
        try:
            cache_folder().mkdir(parents=True, exist_ok=True)
            draft.write_bytes(content)
            draft.replace(cache_folder() / name)
        finally:
            draft.unlink(missing_ok=True)


@contextmanager
def turn_to_compile(name: str) -> Iterator[None]:
    """Of the processes that lack a kernel, one compiles it while the others wait, and they then find it kept."""
    with ExitStack() as ending:
        with suppress(OSError):  # Without a cache or without locks, each compiles for itself.
            if not any((folder / name).exists() for folder in _folders()):
                cache_folder().mkdir(parents=True, exist_ok=True)
                ending.callback(_remove, lock := cache_folder() / f"{_digest(name)[:12]}.lock")
                _wait_for_lock(ending.enter_context(lock.open("ab")).fileno())
        yield


def _wait_for_lock(descriptor: int) -> None:
    """The system lifts it when the file is closed, and so too when a process is killed."""
    until = time.monotonic() + _LONGEST_WAIT_S
    while time.monotonic() < until:
        try:
            if sys.platform == "win32":
                msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
            else:
                fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
            return
        except (BlockingIOError, PermissionError):
            announce_compiling()
            time.sleep(0.05)


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.unlink()


def is_complete() -> bool:
    """Whether every kernel has been compiled."""
    return read_kernel(_complete_mark()) is not None


def mark_complete() -> None:
    if not is_complete():
        keep_kernel(_complete_mark(), b"")


def _complete_mark() -> str:
    return f"complete-{engine_digest()[:16]}"


def has_search_kernels() -> bool:
    """Whether some search has been compiled, in the window or on the command line."""
    pattern = f"{_stem('windplanner.search.anneal', '_advance')}-*"
    return any(os.access(folder, os.R_OK) and any(folder.glob(pattern)) for folder in _folders())


def prepare_command(flag: str) -> list[str]:
    """To compile in another process."""
    return [sys.executable, *([] if getattr(sys, "frozen", False) else ["-m", "windplanner"]), "prepare", flag]


@contextmanager
def when_compiling(listener: Callable[[], None]) -> Iterator[None]:
    """Calls the listener, on the thread that compiles or waits, for each kernel that no folder holds."""
    _compile_listeners.append(listener)
    try:
        yield
    finally:
        _compile_listeners.remove(listener)


def announce_compiling() -> None:
    for listener in _compile_listeners:
        listener()
