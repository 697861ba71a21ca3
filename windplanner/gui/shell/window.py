"""The main window: it builds the parts, and shuts them down."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QResizeEvent
from PySide6.QtWidgets import QMainWindow, QTabWidget, QWidget

from windplanner.gui.details.assumptions_page import AssumptionsPage
from windplanner.gui.details.distances_page import DistancesPage
from windplanner.gui.details.dock import DetailsDock
from windplanner.gui.details.gain_page import GainPage
from windplanner.gui.details.limit_pages import DwellingsPage, LimitCostsPage, TurbulencePage
from windplanner.gui.details.money_pages import LinksPage, MoneyPage
from windplanner.gui.details.page import Page
from windplanner.gui.details.rules_page import RulesPage
from windplanner.gui.details.scenario_actions import ScenarioActions
from windplanner.gui.details.scenarios_page import ScenariosPage
from windplanner.gui.details.trade_off_page import TradeOffPage
from windplanner.gui.details.turbines_page import TurbinesPage
from windplanner.gui.details.yield_page import YieldPage
from windplanner.gui.importing.importer import Importer
from windplanner.gui.layers.kind import Ways
from windplanner.gui.map.view import MapView
from windplanner.gui.panels.layout_panel import LayoutPanel
from windplanner.gui.panels.results_panel import ResultsPanel
from windplanner.gui.panels.search_panel import SearchPanel
from windplanner.gui.panels.site_panel import SitePanel
from windplanner.gui.panels.turbine_panel import TurbinePanel
from windplanner.gui.panels.wake_panel import WakePanel
from windplanner.gui.panels.wind_panel import WindPanel
from windplanner.gui.shell.commands import Commands, Parts
from windplanner.gui.shell.docks import Docks
from windplanner.gui.shell.exports import Exports
from windplanner.gui.shell.leads import Panels, follow_lead, lead_title
from windplanner.gui.shell.status_bar import StatusBar
from windplanner.gui.state.document import Document
from windplanner.gui.storage.files import Files
from windplanner.gui.storage.recovery import Recovery
from windplanner.gui.widgets import dialogs
from windplanner.gui.widgets.actions import finish_typing
from windplanner.gui.widgets.plain import scrolling
from windplanner.gui.widgets.preferences import recalled, remember
from windplanner.gui.widgets.small_screens import room_for, with_footer
from windplanner.gui.work.background import close_workers
from windplanner.gui.work.comparison import Comparison
from windplanner.gui.work.engine import Engine
from windplanner.gui.work.figures import Figures
from windplanner.gui.work.placing import Placer
from windplanner.gui.work.runner import Runner
from windplanner.jobs.examples import blank_project


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.resize(1340, 720)
        self.document = document = Document(blank_project(), self)
        self.engine, self.placer = Engine(self), Placer(document, self._agrees_to_grid)
        self.runner = Runner(document, self.engine, self.placer)
        self.figures = Figures(document, self.engine, self.runner)
        self.files, self.scenarios = Files(self, document, self.runner), ScenarioActions(self, document)
        self.importer, self.exports = (
            Importer(self, document, self.files),
            Exports(self, document, self.figures, self.files),
        )
        self.recovery = Recovery(self, document, self.runner, self.files)
        self.map = MapView(document, self.engine, self.runner, self.figures)
        self.results = ResultsPanel(document, self.engine, self.runner, self.figures, self.placer)
        self.status = StatusBar(document, self.engine, self.map)
        self.setCentralWidget(self.map)
        self.setStatusBar(self.status)
        results = with_footer(self.results, self.results.footer)
        self.docks = Docks(self, self._build_tabs(), results, self._build_details())
        jobs = (self.engine, self.runner, self.files, self.importer, self.exports)
        self.commands = Commands(self, Parts(document, *jobs, self.scenarios, self.map, self.docks))
        self.status.watch(self)
        self.setAcceptDrops(True)
        self.importer.imported.connect(self._show_imported)
        self.map.selection_bar.settings_asked.connect(self._show_selected_layer)
        self.map.guide.chosen.connect(self._take_step)
        for signal in (document.changed, document.saved, document.undo_stack.cleanChanged):
            signal.connect(self._show_title)
        document.open(document.project, None)

    def _build_tabs(self) -> QTabWidget:
        document = self.document
        self.site_panel = SitePanel(document, Ways(self._use_tool, self.importer.choose_files))
        self.wind_panel, self.turbine_panel = (
            WindPanel(document, self.importer.choose_files),
            TurbinePanel(document, self.importer.choose_files),
        )
        self.layout_panel = LayoutPanel(document, self.placer)
        self.wake_panel, self.search_panel = WakePanel(document, self.importer.choose_files), SearchPanel(document)
        self.tabs = QTabWidget(documentMode=True, usesScrollButtons=False)
        self.tabs.tabBar().setExpanding(True)
        self.tabs.tabBar().setDrawBase(False)
        self._panels: dict[str, QWidget] = {
            "Site": self.site_panel,
            "Wind": self.wind_panel,
            "Turbine": self.turbine_panel,
            "Layout": self.layout_panel,
            "Wakes": self.wake_panel,
            "Search": self.search_panel,
        }
        for title, panel in self._panels.items():
            self.tabs.addTab(scrolling(panel), title)
        return self.tabs

    def _build_details(self) -> DetailsDock:
        document, figures, comparison = self.document, self.figures, Comparison(self, self.engine)
        self.turbines_page, self.rules_page = TurbinesPage(document, figures), RulesPage(document, figures, self.placer)
        self.scenarios_page = ScenariosPage(document, figures, comparison, self.scenarios)
        self.distances_page = DistancesPage(document, figures)
        self.yield_page, self.gain_page = YieldPage(document, figures), GainPage(document, figures)
        panels = (self.site_panel, self.wind_panel, self.turbine_panel, self.layout_panel, self.wake_panel)
        follow = partial(follow_lead, Panels(self.tabs, *panels, self.search_panel))
        self.assumptions_page = AssumptionsPage(document, figures, lead_title, follow)
        self.pages: dict[str, Page] = {
            "Turbines": self.turbines_page,
            "Scenarios": self.scenarios_page,
            "Broken rules": self.rules_page,
            "Distances": self.distances_page,
            "Losses and P90": self.yield_page,
            "Is the gain real?": self.gain_page,
            "Assumptions": self.assumptions_page,
            "Dwellings": DwellingsPage(document, figures, self.exports.results),
            "Turbulence": TurbulencePage(document, figures, self.exports.results.menus["turbulence"]),
            "Cost of limits": LimitCostsPage(document, figures),
            "Money": MoneyPage(document, figures),
            "Cables": LinksPage(document, figures, self.exports.network_menu),
            "Trade-off": TradeOffPage(document, figures, comparison),
        }
        details = DetailsDock(self, self.pages)
        document.changed.connect(lambda: details.offer_pages(document.project))
        self.results.notes_button.clicked.connect(partial(details.open_page, self.assumptions_page))
        self.results.rules_button.clicked.connect(partial(details.open_page, self.rules_page))
        self.results.check_button.clicked.connect(partial(details.open_page, self.gain_page))
        figures.changed.connect(self._count_broken_rules)
        return details

    def show_as_remembered(self) -> None:
        if self.restoreGeometry(recalled("geometry", QByteArray())):
            self.show()
        elif self.screen().availableGeometry().width() < 1440:
            self.resize(room_for(self))  # For when it is no longer maximised.
            self.showMaximized()
        else:
            self.resize(self.screen().availableSize() * 0.85)
            self.show()
        self.docks.recall()

    def _agrees_to_grid(self, question: str) -> bool:
        return dialogs.ask_choice(self, question, "Lay the grid") is not None

    def _use_tool(self, name: str) -> None:
        self.map.tool_actions[name].trigger()

    def _open_tab(self, title: str) -> None:
        self.docks.inputs.show()
        self.tabs.setCurrentIndex(list(self._panels).index(title))

    def _show_selected_layer(self) -> None:
        self._open_tab("Site")
        self.site_panel.layers.tree.follow_selection()

    def _take_step(self, step: str) -> None:
        commands, tools = self.commands, self.map.tool_actions
        actions = {"import": commands.import_, "run": commands.run, "report": commands.report}
        if action := (actions | {"boundary": tools["boundary"], "scale": tools["picture"]}).get(step):
            action.trigger()
        elif step == "wind":
            self._open_tab("Wind")
        else:
            self._open_tab("Layout")
            self.layout_panel.count.setFocus()

    def _show_imported(self, role: str) -> None:
        tabs = dict.fromkeys(("turbine", "second turbine", "sound", "mode"), "Turbine")
        tab = (tabs | {"wind": "Wind", "long term": "Wind", "layout": "Layout", "turbulence": "Wakes"}).get(
            role, "Site"
        )
        self._open_tab(tab)
        if tab in ("Site", "Layout") or (role == "wind" and self.document.project.resource):
            self.map.show_imported()

    def _count_broken_rules(self) -> None:
        count = len(self.figures.violations)
        self.docks.details.set_title(self.rules_page, f"Broken rules ({count:,})" if count else "Broken rules")

    def _show_title(self) -> None:
        document = self.document
        name = document.path.name if document.path else document.project.name
        self.setWindowTitle(f"{name.replace('[*]', '[*][*]')}[*] – Wind Planner")
        self.setWindowModified(not document.undo_stack.isClean())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.docks.share_corner()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self.importer.take([Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()])
        event.acceptProposedAction()

    def closeEvent(self, event: QCloseEvent) -> None:
        finish_typing()
        if not self.files.may_discard():
            event.ignore()
            return
        remember("geometry", self.saveGeometry())
        self.docks.remember()
        self.document.undo_stack.setClean()
        self.document.undo_stack.blockSignals(True)  # Qt clears it on the way out, when its listeners are gone.
        self.engine.close()
        self.recovery.close()
        close_workers(self)
        event.accept()
