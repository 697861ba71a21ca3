"""`windplanner prepare`"""

import argparse
import ctypes
import json
import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

from windplanner.cli.console import AddCommand


def register(add_command: AddCommand) -> None:
    summary = "compile the engine now, and not on first use"
    parser = add_command("prepare", help=summary, description=summary.capitalize())
    parser.add_argument("--json", action="store_true", help="print the cache's folder as JSON")
    parser.add_argument("--for-window", action="store_true", help=argparse.SUPPRESS)
    parser.add_argument("--for-check", action="store_true", help=argparse.SUPPRESS)
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    from windplanner.energy.kernel_cache import cache_folder, mark_complete
    from windplanner.jobs.warm_up import warm_up_plain_search, warm_up_the_check, warm_up_the_rest

    if options.for_check:
        warm_up_the_check()
        return 0
    warm_up_plain_search()
    if options.for_window:
        print("ready", flush=True)
        _give_way()
    warm_up_the_rest()
    mark_complete()
    print(json.dumps({"cache": str(cache_folder())}) if options.json else f"The engine is in {cache_folder()}")
    return 0


@contextmanager
def compiling_the_check() -> Iterator[None]:
    """While a first search compiles, another core compiles the check of its gain. numba uses one core a process."""
    from windplanner.energy.cores import core_count
    from windplanner.energy.kernel_cache import has_search_kernels, prepare_command

    with ExitStack() as ending:
        if core_count() > 1 and not has_search_kernels():
            with suppress(OSError):  # The check then compiles when its turn comes.
                unheard = subprocess.DEVNULL
                child = subprocess.Popen(prepare_command("--for-check"), stdin=unheard, stdout=unheard, stderr=unheard)
                ending.enter_context(child)
                ending.callback(child.kill)
        yield


def _give_way() -> None:
    """To the user's own search, whose seconds count."""
    if sys.platform == "win32":
        this_process, idle_class = ctypes.c_void_p(-1), 0x40
        ctypes.windll.kernel32.SetPriorityClass(this_process, idle_class)
    else:
        os.nice(19)
