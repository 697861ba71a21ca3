"""Autosaves of unsaved work, and their recovery after a crash."""

import datetime
import logging
import uuid
from contextlib import suppress
from pathlib import Path

import msgspec
from PySide6.QtCore import QLockFile, QObject, QTimer
from PySide6.QtWidgets import QWidget

from windplanner.formats.data_folder import data_folder
from windplanner.formats.disk import Stamp, make_folder, read_bytes, stamp_of, write_atomically
from windplanner.formats.project_file import SUFFIX, project_json, read_project
from windplanner.gui.state.document import Document
from windplanner.gui.storage.files import Files
from windplanner.gui.widgets import dialogs
from windplanner.gui.work.background import Background
from windplanner.gui.work.runner import Runner
from windplanner.gui.work.waiting import wait_for
from windplanner.model.edits import with_new_scenario
from windplanner.model.errors import Checkpoint, InputError

AUTOSAVE_MS = 3000


class _Origin(msgspec.Struct):
    name: str = "Untitled"
    path: str | None = None
    stamp: Stamp | None = None


class _Slot:
    """One window's autosave. Its lock tells a running window's from a crashed one's."""

    def __init__(self, project_path: Path) -> None:
        self.project_path, self.origin_path = project_path, project_path.with_suffix(".origin")
        self.lock = QLockFile(str(project_path.with_suffix(".lock")))
        self.lock.setStaleLockTime(0)  # Only its owner's end makes it stale, and never its age.
        self.latest_job = 0

    def origin(self) -> _Origin:
        with suppress(InputError, msgspec.DecodeError):
            return msgspec.json.decode(read_bytes(self.origin_path), type=_Origin)
        return _Origin()

    def clear(self) -> None:
        for path in (self.project_path, self.origin_path):
            with suppress(OSError):
                path.unlink()


class Recovery(QObject):
    def __init__(self, window: QWidget, document: Document, runner: Runner, files: Files) -> None:
        super().__init__(window)
        self._window, self._document, self._runner, self._files = window, document, runner, files
        self._folder, self._background = data_folder() / "recovery", Background(self)
        self._slot, self._has_complained = self._new_slot(), False
        self._set_aside: list[_Slot] = []
        self._soon = QTimer(self, singleShot=True)
        self._soon.timeout.connect(self._autosave)
        for signal in (document.changed, runner.advanced, runner.state_changed):
            signal.connect(self._autosave_soon)
        document.saved.connect(self._autosave)
        document.opened.connect(self._autosave)
        document.leaving.connect(self._leave_slot)

    def offer(self) -> None:
        """Cancel leaves an autosave for the next launch."""
        stamps = {path: stamp for path in self._folder.glob(f"*{SUFFIX}") if (stamp := stamp_of(path))}
        for path in sorted(stamps, key=lambda path: -stamps[path][1]):
            if not (slot := _Slot(path)).lock.tryLock(0):
                continue
            when = datetime.datetime.fromtimestamp(stamps[path][1] / 1e9).strftime("%Y-%m-%d at %H:%M")
            question = f"Wind Planner ended with unsaved work on “{slot.origin().name}”, last kept on {when}."
            answer = dialogs.ask_choice(self._window, question, "Recover", "Discard")
            if answer == "Recover" and self._recover(slot):
                return
            if answer == "Discard":
                slot.clear()
            slot.lock.unlock()

    def close(self) -> None:
        """The user has saved the work, or chosen to discard it."""
        self._soon.stop()
        self._background.close()
        for slot in (self._slot, *self._set_aside):
            slot.clear()
            slot.lock.unlock()

    def _new_slot(self) -> _Slot:
        return _Slot(self._folder / f"{uuid.uuid4().hex}{SUFFIX}")

    def _leave_slot(self) -> None:
        """Undo can still bring the earlier project back, so a crash must not lose it."""
        self._autosave()
        self._set_aside.append(self._slot)
        self._slot = self._new_slot()

    def _recover(self, slot: _Slot) -> bool:
        failure, origin = "The work could not be recovered.", slot.origin()
        if not (project := wait_for(self._window, "Recovering", failure, lambda _: read_project(slot.project_path))):
            return False
        # The autosave becomes this window's own, so that there is no moment without one.
        path = None if origin.path is None else Path(origin.path)
        self._slot, self._files.stamps[path] = slot, origin.stamp
        self._document.open(project, path, is_saved=False)
        return True

    def _autosave_soon(self) -> None:
        if not self._soon.isActive():
            self._soon.start(AUTOSAVE_MS)

    def _autosave(self) -> None:
        project, path, progress, slot = self._runner.searched, self._document.path, self._runner.latest, self._slot
        origin = _Origin(path.name if path else project.name, str(path) if path else None, self._files.stamps.get(path))
        is_saved = self._document.undo_stack.isClean() and progress is None
        job = slot.latest_job = slot.latest_job + 1

        def work(_: Checkpoint) -> None:
            if job != slot.latest_job:
                return
            if is_saved:
                slot.clear()
                return
            kept = project
            if progress is not None:
                best = progress.best_layout
                kept = with_new_scenario(project, project.scenario.replace(name="Best so far", layout=best, run=None))
            make_folder(self._folder)
            if not slot.lock.isLocked():
                slot.lock.tryLock(0)
            write_atomically(slot.origin_path, msgspec.json.encode(origin))
            write_atomically(slot.project_path, project_json(kept))

        self._background.submit(work, lambda _: None, self._complain)

    def _complain(self, problem: str) -> None:
        if not self._has_complained:
            self._has_complained = True
            logging.getLogger(__name__).warning("Autosave failed: %s", problem)
            self._document.refuse(f"autosave does not work, so save often: {problem}")
