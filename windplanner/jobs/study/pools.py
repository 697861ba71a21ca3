"""Where a study's runs go: this computer's cores, or a Dask cluster."""

import asyncio
import logging
import threading
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager
from functools import partial
from typing import NamedTuple

from windplanner.jobs.study.worker import run_task
from windplanner.model.errors import InputError, require
from windplanner.search.budget import core_count

_CONNECT_S = 3


class Pool(NamedTuple):
    executor: Executor
    run_task: Callable[[bytes], bytes]
    slot_count: Callable[[], int]
    """How many runs it can do side by side just now."""


def open_pool(scheduler: str | None = None, worker_count: int | None = None) -> AbstractContextManager[Pool]:
    return _cores(worker_count or core_count()) if scheduler is None else _cluster(scheduler)


@contextmanager
def _cores(count: int) -> Iterator[Pool]:
    """Threads, since the kernels release the GIL: they start at once, and can be stopped in mid-run."""
    has_ended = threading.Event()
    with ThreadPoolExecutor(count, thread_name_prefix="study") as executor:
        try:
            yield Pool(executor, partial(run_task, should_stop=has_ended.is_set), lambda: count)
        finally:
            has_ended.set()


@contextmanager
def _cluster(address: str) -> Iterator[Pool]:
    try:
        import distributed
    except ImportError as error:
        raise InputError("a scheduler needs Wind Planner in Python, with its extra: pip install '.[dask]'") from error
    logging.getLogger("distributed").setLevel(logging.CRITICAL)  # It logs a traceback for each error that it raises.

    async def greet() -> None:
        """A client would wait for ever on a port that is open but silent."""
        async with distributed.rpc(
            address, connection_args=distributed.Security().get_connection_args("client")
        ) as peer:
            require((await asyncio.wait_for(peer.identity(), _CONNECT_S))["type"] == "Scheduler", "it is a worker")

    try:
        with ThreadPoolExecutor(1) as thread, warnings.catch_warnings(action="ignore"):
            thread.submit(asyncio.run, greet()).result()  # A notebook's own thread already has an event loop.
            client = distributed.Client(address, timeout=_CONNECT_S, set_as_default=False)
    except Exception as error:  # Dask has a different one for each way that an address can be wrong.
        raise InputError(
            f"no Dask scheduler answers at '{address}'; check that 'dask scheduler' runs there, and give the address "
            "as tcp://HOST:8786"
        ) from error

    def slot_count() -> int:
        try:
            return int(sum(client.nthreads(callback_timeout=3 * _CONNECT_S).values()))
        except Exception as error:
            raise InputError(f"the scheduler at '{address}' was lost; start the study again to do the rest") from error

    try:
        yield Pool(client.get_executor(pure=False), run_task, slot_count)
    finally:
        client.close(timeout=_CONNECT_S)
