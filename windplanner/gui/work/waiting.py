"""Work that the user must wait for, such as saving. The window goes on painting meanwhile."""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QVBoxLayout, QWidget

from windplanner.gui.widgets import dialogs
from windplanner.gui.widgets.plain import plain_label
from windplanner.gui.widgets.progress_line import ProgressLine
from windplanner.gui.work.background import explain
from windplanner.model.errors import Cancelled, Checkpoint

Result = TypeVar("Result")
_UNNOTICED_S = 0.08
_UNNOTICED_AT_START_S = 1.0
"""Before the window shows, a dialog would only flash, and hold it up."""


class _Wait(QDialog):
    def __init__(self, parent: QWidget, activity: str) -> None:
        super().__init__(parent)
        self.setWindowTitle("Wind Planner")
        self.is_cancelled = threading.Event()
        progress, buttons = ProgressLine(), QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        progress.show_share(None)
        buttons.rejected.connect(self.reject)
        column = QVBoxLayout(self)
        column.setSpacing(12)
        for widget in (plain_label(f"{activity}…"), progress, buttons):
            column.addWidget(widget)
        self.setMinimumWidth(320)

    def reject(self) -> None:
        """It stays until the work has ended, so that nothing is half done when the user goes on."""
        self.is_cancelled.set()


def wait_for(parent: QWidget, activity: str, failure: str, work: Callable[[Checkpoint], Result]) -> Result | None:
    """None if the user cancels, or if it fails, which is then shown under the headline `failure`."""
    dialog = _Wait(parent, activity)
    is_cancelled = dialog.is_cancelled

    def checkpoint() -> None:
        if is_cancelled.is_set():
            raise Cancelled

    with ThreadPoolExecutor(1, thread_name_prefix="wait") as pool:
        job = pool.submit(work, checkpoint)
        if not wait([job], _UNNOTICED_S if parent.window().isVisible() else _UNNOTICED_AT_START_S).done:
            watch = QTimer(dialog, interval=20)
            watch.timeout.connect(lambda: dialog.accept() if job.done() else None)
            watch.start()
            dialog.exec()
            watch.stop()
    dialog.deleteLater()
    try:
        return job.result()
    except Cancelled:
        return None
    except Exception as error:
        dialogs.show_error(parent, failure, explain(error, is_shown=True))
        return None
