"""Takes files from the Import command or from a drop, one dialog at a time."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QDialog, QWidget

from windplanner.formats.project_file import SUFFIX
from windplanner.formats.turbines.library import add_to_library
from windplanner.gui.state.document import NOTHING, Document
from windplanner.gui.storage.files import Files
from windplanner.gui.widgets import dialogs
from windplanner.gui.work.background import Background, close_workers
from windplanner.gui.work.waiting import wait_for
from windplanner.jobs.importing.role import Role
from windplanner.model.errors import Checkpoint, InputError

if TYPE_CHECKING:  # The readers are loaded with the first file, so that the window opens sooner.
    from windplanner.gui.importing.dialog import ImportDialog
    from windplanner.jobs.preview import Preview

_SHAPEFILE_PARTS = {".shx", ".dbf", ".prj", ".cpg"}


class Importer(QObject):
    imported = Signal(str)
    """With the file's role."""

    def __init__(self, window: QWidget, document: Document, files: Files) -> None:
        super().__init__(window)
        self._window, self._document, self._files = window, document, files
        self._background = Background(self)
        self._waiting: list[tuple[Path, Role | None]] = []
        self.dialog: ImportDialog | None = None
        self._is_asking = False
        document.changed.connect(self._on_edit)

    def choose_files(self, role: Role | None = None) -> None:
        from windplanner.jobs.recognise import IMPORT_SUFFIXES

        patterns = " ".join(f"*{each}" for each in IMPORT_SUFFIXES)
        kinds = f"Sites, layouts, wind, turbines and pictures ({patterns});;All files (*)"
        self.take(dialogs.ask_files_to_open(self._window, "Import", self._files.folder, kinds), role)

    def take(self, paths: list[Path], role: Role | None = None) -> None:
        """Without a role, each file's is guessed."""
        if self._document.is_locked:
            self._document.refuse("stop the search to import a file")
            return
        paths = [path for path in paths if not _is_companion(path, paths)]
        QTimer.singleShot(0, self, partial(self._queue, paths, role))  # A drop's source waits until this returns.

    def _queue(self, paths: list[Path], role: Role | None) -> None:
        if role is None and len(paths) > 1:
            failure = "The files could not be read."
            paths = wait_for(self._window, "Looking at the files", failure, partial(_in_order, paths)) or []
        self._waiting += [(path, role) for path in paths]
        self._next()

    def _on_edit(self) -> None:
        if self.dialog is not None:
            self.dialog.start_from(self._document.project)

    def _next(self) -> None:
        if self.dialog is not None or self._is_asking or not self._waiting:
            return
        path, role = self._waiting.pop(0)
        self._files.folder = path.parent
        if path.suffix.lower() == SUFFIX:
            with self._asking():
                self._files.open(str(path))
            self._next()
            return
        from windplanner.gui.importing.dialog import ImportDialog

        self.dialog = ImportDialog(self._window, self._background, self._document.project, path, role)
        self.dialog.finished.connect(self._on_finished)
        self.dialog.open()

    def _on_finished(self, outcome: int) -> None:
        assert self.dialog is not None
        preview = self.dialog.preview
        close_workers(self.dialog)
        self.dialog.deleteLater()
        self.dialog = None
        if outcome == QDialog.DialogCode.Accepted and preview is not None:
            with self._asking():
                self._accept(preview)
        QTimer.singleShot(0, self, self._next)

    @contextmanager
    def _asking(self) -> Iterator[None]:
        """A question runs the event loop, in which the next file must not open."""
        self._is_asking = True
        try:
            yield
        finally:
            self._is_asking = False

    def _accept(self, preview: "Preview") -> None:
        assert preview.imported is not None
        project = preview.imported.project
        if preview.role in ("turbine", "second turbine"):
            try:
                add_to_library(preview.imported.turbine_type)
            except InputError as error:
                dialogs.show_error(self._window, "The turbine is imported, but could not join the library.", str(error))
        self._document.select(NOTHING)
        if preview.starts_project:
            if not self._files.may_discard():
                self._waiting.clear()  # They came with this file, and belong to its project.
                return
            self._document.start_project("the import", project)
        elif not self._document.edit("the import", lambda _: project):
            return
        self.imported.emit(preview.role)


def _in_order(paths: list[Path], checkpoint: Checkpoint) -> list[Path]:
    from windplanner.jobs.importing.order import in_order

    return in_order(paths, checkpoint)


def _is_companion(path: Path, paths: list[Path]) -> bool:
    """A shapefile, a GeoPackage or a picture is dropped with files that mean nothing alone."""
    from windplanner.formats.maps.pictures import PICTURE_SUFFIXES
    from windplanner.formats.maps.terrain_files import TERRAIN_SUFFIXES
    from windplanner.jobs.recognise import IMPORT_SUFFIXES

    stands_alone = path.suffix.lower() in {*IMPORT_SUFFIXES, SUFFIX} - _SHAPEFILE_PARTS
    return not stands_alone and any(
        other.suffix.lower() in (".shp", ".gpkg", *PICTURE_SUFFIXES, *TERRAIN_SUFFIXES)
        and other.with_suffix("") in (path.with_suffix(""), path.with_suffix("").with_suffix(""))
        for other in paths
    )
