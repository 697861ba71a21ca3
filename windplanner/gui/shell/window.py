"""The main window: it builds the parts, and shuts them down."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QResizeEvent
from PySide6.QtWidgets import QMainWindow, QTabWidget

from windplanner.gui.details.assumptions_page import AssumptionsPage
from windplanner.gui.details.distances_page import DistancesPage
from windplanner.gui.details.dock import DetailsDock
from windplanner.gui.details.gain_page import GainPage
from windplanner.gui.details.limit_pages import DwellingsPage, LimitCostsPage, TurbulencePage
from windplanner.gui.details.money_pages import LinksPage, MoneyPage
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
from windplanner.gui.shell.leads import follow_lead, lead_title
from windplanner.gui.shell.status_bar import StatusBar
from windplanner.gui.state.document import Document
from windplanner.gui.storage.files import Files
from windplanner.gui.storage.recovery import Recovery
from windplanner.gui.widgets import dialogs
from windplanner.gui.widgets.actions import finish_typing
from windplanner.gui.widgets.late_scroller import Content, LateScroller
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
        for scroller in self.findChildren(LateScroller):
            scroller.built.connect(partial(self.status.watch, scroller))
        self.setAcceptDrops(True)
        self.importer.imported.connect(self._show_imported)
        self.map.selection_bar.settings_asked.connect(self._show_selected_layer)
        self.map.guide.chosen.connect(self._take_step)
        for signal in (document.changed, document.saved, document.undo_stack.cleanChanged):
            signal.connect(self._show_title)
        document.open(document.project, None)

    def _build_tabs(self) -> QTabWidget:
        document, choose_files = self.document, self.importer.choose_files
        self.tabs = QTabWidget(documentMode=True, usesScrollButtons=False)
        self.tabs.tabBar().setExpanding(True)
        self.tabs.tabBar().setDrawBase(False)
        self._site_tab = self._add_tab("Site", partial(SitePanel, document, Ways(self._use_tool, choose_files)))
        self._wind_tab = self._add_tab("Wind", partial(WindPanel, document, choose_files))
        self._turbine_tab = self._add_tab("Turbine", partial(TurbinePanel, document, choose_files))
        self._layout_tab = self._add_tab("Layout", partial(LayoutPanel, document, self.placer))
        self._wake_tab = self._add_tab("Wakes", partial(WakePanel, document, choose_files))
        self._search_tab = self._add_tab("Search", partial(SearchPanel, document))
        return self.tabs

    def _add_tab(self, title: str, build: Callable[[], Content]) -> LateScroller[Content]:
        self.tabs.addTab(tab := LateScroller(build), title)
        return tab

    @property
    def site_panel(self) -> SitePanel:
        return self._site_tab.content

    @property
    def wind_panel(self) -> WindPanel:
        return self._wind_tab.content

    @property
    def turbine_panel(self) -> TurbinePanel:
        return self._turbine_tab.content

    @property
    def layout_panel(self) -> LayoutPanel:
        return self._layout_tab.content

    @property
    def wake_panel(self) -> WakePanel:
        return self._wake_tab.content

    @property
    def search_panel(self) -> SearchPanel:
        return self._search_tab.content

    def _build_details(self) -> DetailsDock:
        document, figures, comparison, exports = (
            self.document,
            self.figures,
            Comparison(self, self.engine),
            self.exports,
        )
        details = DetailsDock(self, document, figures)
        details.add_page("Turbines", TurbinesPage)
        details.add_page("Scenarios", ScenariosPage, comparison, self.scenarios)
        details.add_page("Broken rules", RulesPage, self.placer)
        details.add_page("Distances", DistancesPage)
        details.add_page("Losses and P90", YieldPage)
        details.add_page("Is the gain real?", GainPage)
        details.add_page("Assumptions", AssumptionsPage, lead_title, partial(follow_lead, self))
        details.add_page("Dwellings", DwellingsPage, exports.results)
        details.add_page("Turbulence", TurbulencePage, exports.results.menus["turbulence"])
        details.add_page("Cost of limits", LimitCostsPage)
        details.add_page("Money", MoneyPage)
        details.add_page("Cables", LinksPage, exports.network_menu)
        details.add_page("Trade-off", TradeOffPage, comparison)
        self.results.notes_button.clicked.connect(lambda: details.open_page("Assumptions"))
        self.results.rules_button.clicked.connect(lambda: details.open_page("Broken rules"))
        self.results.check_button.clicked.connect(lambda: details.open_page("Is the gain real?"))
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
        self.tabs.setCurrentIndex([self.tabs.tabText(at) for at in range(self.tabs.count())].index(title))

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
        self.docks.details.set_title("Broken rules", f"Broken rules ({count:,})" if count else "Broken rules")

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
