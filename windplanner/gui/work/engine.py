"""Gets the kernels ready while the window is already in use."""

import gc

from PySide6.QtCore import QObject, QProcess, QTimer, Signal

from windplanner.energy.kernel_cache import has_search_kernels, is_complete, prepare_command
from windplanner.gui.work.background import Background
from windplanner.model.errors import Checkpoint

_REST_AFTER_MS = 10_000
"""By then the first figures and the first drag have what they need."""


class Engine(QObject):
    """Compiling happens in a process of its own: it would hog the GIL here, and could not be cut short.

    The engine is ready once a plain search is. The process then compiles the rest unseen, and work that needs a kernel
    sooner compiles it on its own thread, or waits if the process is already at it.
    """

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.is_ready = self._is_loading = False
        self.status = "Loading the engine…"
        self._background = Background(self)
        self._compiler = QProcess(self)
        self._compiler.setStandardErrorFile(QProcess.nullDevice())
        for signal in (self._compiler.readyReadStandardOutput, self._compiler.finished, self._compiler.errorOccurred):
            signal.connect(self._load)
        self._later = QTimer(self, singleShot=True, interval=_REST_AFTER_MS)
        self._later.timeout.connect(self._compile)

    def start(self) -> None:
        self._background.submit(lambda _: (has_search_kernels(), is_complete()), self._begin, self._finish)

    def close(self) -> None:
        self._background.cancel()
        self._later.stop()
        self._compiler.blockSignals(True)
        if self._compiler.state() != QProcess.ProcessState.NotRunning:
            self._compiler.kill()
            self._compiler.waitForFinished()

    def _begin(self, found: tuple[bool, bool]) -> None:
        has_search, has_all = found
        if has_search:
            self._load()
            if not has_all:
                self._later.start()
        else:
            self.status = "Compiling the engine for this computer. This happens once; you can draw meanwhile."
            self._compile()
            self.changed.emit()

    def _compile(self) -> None:
        program, *arguments = prepare_command("--for-window")
        self._compiler.start(program, arguments)

    def _load(self) -> None:
        if not self._is_loading:
            self._is_loading = True
            self._background.submit(_load_kernels, self._finish, self._finish)

    def _finish(self, problem: str) -> None:
        # numba leaves so many objects that a full collection would stall the window.
        gc.freeze()
        gc.enable()
        self.is_ready, self.status = True, problem
        self.changed.emit()


def _load_kernels(checkpoint: Checkpoint) -> str:
    """Whatever the cache lacks is compiled here after all."""
    from windplanner.jobs.warm_up import warm_up_plain_search

    warm_up_plain_search(checkpoint)
    return ""
