"""Export and Report."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QMenu, QWidget

from windplanner.costs.appraisal import appraise
from windplanner.drawing.fonts import bundled_families
from windplanner.drawing.numbers import has_decimal_comma
from windplanner.drawing.picture import write_picture
from windplanner.energy.assessment import assess
from windplanner.formats.crs import WGS84, crs_name
from windplanner.formats.maps.export_system import ExportSystem
from windplanner.formats.maps.gis_export import IN_DEGREES
from windplanner.gui.panels.system_dialog import ask_system
from windplanner.gui.shell.result_exports import ResultsMenu
from windplanner.gui.state.document import Document
from windplanner.gui.state.workable import workable
from windplanner.gui.storage.files import Files
from windplanner.gui.widgets.actions import make_action
from windplanner.gui.work.figures import Figures
from windplanner.gui.work.waiting import wait_for
from windplanner.jobs.coordinates import with_export_crs
from windplanner.jobs.export import (
    EXPORTS,
    PICTURE_SUFFIXES,
    export_caveat,
    export_data,
    export_networks,
    rules_warning,
)
from windplanner.limits.register import check_fined, misplacements
from windplanner.model.errors import Checkpoint, sentence
from windplanner.model.layout import own_turbines
from windplanner.model.project import Project
from windplanner.model.report import REPORT_FORMATS


class Exports(QObject):
    def __init__(self, window: QWidget, document: Document, figures: Figures, files: Files) -> None:
        super().__init__(window)
        self._window, self._document, self._figures, self._files = window, document, figures, files
        self.results, self.network_menu = ResultsMenu(window, document, files), QMenu("Cables and roads", window)
        for suffix, title in EXPORTS.items():
            if suffix not in (*PICTURE_SUFFIXES, ".wrg"):
                self.network_menu.addAction(make_action(self, f"{title} ({suffix})…", partial(self.networks, suffix)))

    def export(self, suffix: str, has_decimal_comma: bool = False) -> None:
        project = self._document.project
        if not own_turbines(project.layout):
            self._document.refuse("there are no turbines to export")
        elif (path := self._files.ask_export_target("Export", suffix, _ending(suffix))) is not None:

            def work(checkpoint: Checkpoint) -> tuple[int, str]:
                checkable, obstacles = workable(project)
                findings = check_fined(checkable, project.layout, checkpoint)
                over = [each for found in findings for each in found.violations]
                warning = rules_warning(misplacements(project, project.layout) + over)
                energy = assess(project, None, checkpoint)
                if suffix in PICTURE_SUFFIXES:
                    write_picture(path, project, energy, findings)
                else:
                    export_data(path, project, energy, has_decimal_comma)
                return len(energy.turbines), "; ".join(filter(None, (warning, *obstacles)))

            bundled_families()
            if done := wait_for(self._window, "Exporting", "The layout could not be exported.", work):
                told = (
                    f"Exported {done[0]:,} turbines to {path}{_system_words(path, project)}",
                    export_caveat(path, project),
                    done[1],
                )
                self._document.told.emit("; ".join(filter(None, told)))

    def resource_grid(self) -> None:
        from windplanner.formats.wind.resource_export import write_wrg

        project = self._document.project
        if project.models_flow and (path := self._files.ask_export_target("Export the resource grid", ".wrg")):

            def work(checkpoint: Checkpoint) -> str:
                write_wrg(path, project, checkpoint)
                done = f"Exported the wind at {project.usual_hub_height_m:g} m to {path}"
                return "; ".join(filter(None, (done, export_caveat(path, project))))

            if told := wait_for(self._window, "Exporting", "The resource grid could not be exported.", work):
                self._document.told.emit(told)

    def networks(self, suffix: str) -> None:
        project = self._document.project
        if not own_turbines(project.layout):
            self._document.refuse("there are no turbines, and so no cables or roads")
        elif path := self._files.ask_export_target("Export cables and roads", suffix, " networks"):
            has_comma = has_decimal_comma()

            def work(checkpoint: Checkpoint) -> str:
                energy = assess(project, None, checkpoint)
                problems = appraise(project, energy, checkpoint).problems
                export_networks(path, project, energy, has_comma)
                return "; ".join(
                    [
                        f"Exported the networks to {path}{_system_words(path, project)}",
                        *(p.message for p in problems if p.is_cut_off),
                    ]
                )

            if told := wait_for(self._window, "Exporting", "The networks could not be exported.", work):
                self._document.told.emit(told)

    def choose_system(self) -> None:
        if self._document.project.crs is None:
            self._document.refuse("the project's coordinates are local; name their system under Site first")
        elif (code := ask_system(self._window, self._document.project, for_export=True)) is not None:
            self._document.edit("the exports' system", lambda project: with_export_crs(project, code))

    def report(self) -> None:
        from windplanner.gui.shell.report_dialog import ReportDialog
        from windplanner.report.writing import write_report

        document = self._document
        if not own_turbines(document.project.layout):
            document.refuse("there are no turbines to report on")
            return
        dialog = ReportDialog(self._window, document.project, len(self._figures.violations), self._files.folder)
        is_asked = dialog.exec() and document.edit("the report's settings", dialog.applied_to)
        suffix, opens = dialog.suffix, dialog.opens.isChecked()
        dialog.deleteLater()
        if not is_asked or (path := self._files.ask_target("Write the report", suffix, REPORT_FORMATS[suffix])) is None:
            return
        project = document.project
        bundled_families()
        failure = "The report could not be written."
        if written := wait_for(
            self._window, "Writing the report", failure, lambda check: write_report(path, project, check)
        ):
            _, page_count, warnings = written
            what = f"{page_count} pages" if page_count else "the report"
            document.told.emit(" ".join([f"Wrote {what} to {path}", *map(sentence, warnings)]))
            if opens:
                QDesktopServices.openUrl(QUrl.fromLocalFile(path))


def _system_words(path: Path, project: Project) -> str:
    crs = WGS84 if path.suffix.lower() in IN_DEGREES else ExportSystem.of(path, project).crs
    return f", in {crs_name(crs)}" if crs else ""


def _ending(suffix: str) -> str:
    """A project is often named after its boundary's file."""
    return " map" if suffix in PICTURE_SUFFIXES else "" if suffix == ".yaml" else " layout"
