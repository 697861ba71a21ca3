"""Run, Pause and Stop, and a search's way into the document."""

from typing import TYPE_CHECKING, Literal

from PySide6.QtCore import QObject, QTimer, Signal

from windplanner.gui.state.document import Document
from windplanner.gui.work.background import after_painting
from windplanner.gui.work.engine import Engine
from windplanner.gui.work.placing import Placer
from windplanner.gui.work.search_thread import SearchThread
from windplanner.model.edits import with_result
from windplanner.model.layout import own_turbines
from windplanner.model.project import Project

if TYPE_CHECKING:
    from windplanner.jobs.optimise import Optimised, Progress

State = Literal["idle", "running", "paused"]


class Runner(QObject):
    state_changed = Signal()
    advanced = Signal()
    progressed = Signal()
    """It has advanced, or come back on show, and there is `progress` to show."""

    def __init__(self, document: Document, engine: Engine, placer: Placer) -> None:
        super().__init__(document)
        self._document, self._engine, self._placer = document, engine, placer
        self._runs_once_placed = False
        self._thread: SearchThread | None = None
        self.state: State = "idle"
        self.latest: Progress | None = None
        self._ending = QTimer(self, singleShot=True, interval=1)
        self._ending.timeout.connect(self._end)
        engine.changed.connect(self._start_thread)
        placer.finished.connect(self._on_placed)
        document.changed.connect(self._show_progress_soon)

    @property
    def progress(self) -> "Progress | None":
        """The latest, unless another scenario is on show."""
        return self.latest if self._document.shows_search else None

    @property
    def searched(self) -> Project:
        """The project, with the search's scenario as the active one."""
        project, at = self._document.project, self._document.searched
        return project if at in (None, project.active_scenario) else project.replace(active_scenario=at)

    def run(self) -> None:
        """Start, go on from the last result, or end a pause."""
        project = self._document.project
        if self._placer.is_busy:
            self._runs_once_placed = True
        elif self.state == "idle" and not project.site.has_boundary:
            self._document.refuse("draw a boundary first, so that the turbines have somewhere to go")
        elif self.state == "idle" and not own_turbines(project.layout):
            self._document.refuse("there are no turbines yet; set their number under Layout, or add them on the map")
        else:
            self._enter("running")
            after_painting(self, self._start_thread)

    def pause(self) -> None:
        if self.state == "running":
            self._enter("paused")

    def stop(self) -> None:
        if self._thread is not None:
            self._thread.stop()
        elif self.state != "idle":
            self._enter("idle")

    def stop_and_wait(self) -> None:
        self.stop()
        if self._thread is not None:
            self._thread.wait()
            self._take_result()
            self._end()

    def _on_placed(self, is_placed: bool) -> None:
        was_asked, self._runs_once_placed = self._runs_once_placed, False
        if was_asked and is_placed:
            self.run()

    def _enter(self, state: State) -> None:
        self.state = state
        if self._thread is not None:
            self._thread.set_paused(state == "paused")
        self._document.set_locked(state != "idle")
        self.state_changed.emit()

    def _start_thread(self) -> None:
        if self.state == "running" and self._thread is None and self._engine.is_ready:
            self._thread = SearchThread(self.searched, self)
            self._thread.progressed.connect(self._take_progress)
            self._thread.finished.connect(self._take_result)
            self._thread.start()

    def _take_progress(self) -> None:
        if self._thread is not None and (progress := self._thread.take_progress()) is not None:
            self.latest = progress
            self.advanced.emit()
            self._show_progress()

    def _show_progress(self) -> None:
        if self.progress is not None:
            self.progressed.emit()

    def _show_progress_soon(self) -> None:
        """A paused search would not report, and its scenario may be on show again."""
        if self.state == "paused":
            QTimer.singleShot(0, self, self._show_progress)

    def _take_result(self) -> None:
        thread = self._thread
        if thread is None or not thread.has_ended or self._ending.isActive():  # Late, from one that was waited for.
            return
        thread.wait()
        self._ending.start()
        if thread.problem is not None:
            self._document.refuse(thread.problem)
        elif thread.result is not None:
            self._keep(thread.result)

    def _end(self) -> None:
        """A turn of the event loop after the result: together, the two would stall the window at 1,000 turbines."""
        assert self._thread is not None
        self._ending.stop()
        self._thread.deleteLater()
        self._thread = self.latest = None
        self._enter("idle")

    def _keep(self, result: "Optimised") -> None:
        earlier = self.searched.scenario.run
        run = result.run if earlier is None else earlier.continued_by(result.run)
        searched = self.searched
        self._document.searched = len(searched.scenarios)  # The result's scenario takes over from the start's.
        if not self._document.apply("the search", lambda _: with_result(searched, result.project.layout, run)):
            self._document.searched = searched.active_scenario
        if result.remarks:
            self._document.told.emit(" ".join(result.remarks))
