"""Work off the window's thread, with its result handed back on it."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from windplanner.gui.work.faults import log_fault, log_path
from windplanner.model.errors import Cancelled, Checkpoint, InputError

Result = TypeVar("Result")


def explain(error: Exception, is_shown: bool = False) -> str:
    """What to tell the user. An error that is not theirs is logged, and gets a dialog unless it `is_shown` in one."""
    if isinstance(error, InputError):
        return str(error)
    log_fault(error, is_shown)
    return f"something went wrong ({type(error).__name__}: {str(error)[:200]}); the details are in {log_path()}"


def after_painting(owner: QObject, begin: Callable[[], object]) -> None:
    """For starting a thread, which would fight the window for the GIL. Layout and painting each take a turn first."""
    QTimer.singleShot(0, owner, lambda: QTimer.singleShot(0, owner, begin))


class Background(QObject):
    """One thread, which does its jobs in order. The status bar names its `activity` while it is busy."""

    busy_changed = Signal()
    _ended = Signal()
    _answered = Signal(int, object)

    def __init__(self, parent: QObject, activity: str = "") -> None:
        super().__init__(parent)
        self.activity, self.job_count, self._is_closed = activity, 0, False
        self._ended.connect(self._count_off)
        self._pool = ThreadPoolExecutor(1, thread_name_prefix="background")
        self._era = 0
        self._waiting: list[Callable[[], None]] = []
        self._answered.connect(self._deliver)

    def submit(
        self, work: Callable[[Checkpoint], Result], done: Callable[[Result], object], failed: Callable[[str], object]
    ) -> None:
        if self._is_closed:
            return
        era = self._era

        def checkpoint() -> None:
            if era != self._era:
                raise Cancelled

        def run() -> None:
            try:
                checkpoint()
                self._answered.emit(era, partial(done, work(checkpoint)))
            except Cancelled:
                pass
            except Exception as error:
                self._answered.emit(era, partial(failed, explain(error)))

            finally:
                self._ended.emit()

        self.job_count += 1
        self._waiting.append(run)
        after_painting(self, self._begin_waiting)
        self.busy_changed.emit()

    def cancel(self) -> None:
        """Nothing submitted so far will answer."""
        self._era += 1

    def close(self) -> None:
        self._is_closed = True
        self.cancel()
        self._begin_waiting()
        self._pool.shutdown()

    def _begin_waiting(self) -> None:
        while self._waiting:
            self._pool.submit(self._waiting.pop(0))

    def _count_off(self) -> None:
        self.job_count -= 1
        self.busy_changed.emit()

    def _deliver(self, era: int, answer: Callable[[], object]) -> None:
        if era == self._era:
            answer()


def close_workers(owner: QObject) -> None:
    """Ends the threads of all its children. They are cancelled first, so that they wind down together."""
    workers = owner.findChildren(Background)
    for worker in workers:
        worker.cancel()
    for worker in workers:
        worker.close()
