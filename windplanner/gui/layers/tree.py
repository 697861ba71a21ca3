"""The rows of the list of layers, with their switches and names."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QSignalBlocker, QSize, Qt, QTimer
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from windplanner.drawing.colours import palette
from windplanner.gui.layers.kind import Kind, Row
from windplanner.gui.state.document import NOTHING, Document, Selection
from windplanner.gui.widgets import theme
from windplanner.model.project import Project

_TICKS = {True: Qt.CheckState.Checked, False: Qt.CheckState.Unchecked}
_MOST_ROWS_KEPT_IN_VIEW = 10


class Place(NamedTuple):
    kind: Kind
    at: int
    part: int | None = None


class LayerTree(QTreeWidget):
    def __init__(self, document: Document, kinds: list[Kind]) -> None:
        super().__init__()
        self._document, self._kinds = document, kinds
        self.setColumnCount(2)
        self.setHeaderHidden(True)
        self.setAccessibleName("Layers")
        self.setToolTip("Untick a layer to hide it; it still counts. Double-click a layer of shapes to rename it.")
        self.setIndentation(14)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self.rows: dict[Place, Row] = {}
        self._items: dict[Place, QTreeWidgetItem] = {}
        self._listed: object = None
        self.itemClicked.connect(self._on_clicked)
        self.itemChanged.connect(self._on_changed)
        self.itemDoubleClicked.connect(self._rename)
        self.setEditTriggers(QTreeWidget.EditTrigger.EditKeyPressed)
        self.setExpandsOnDoubleClick(False)
        document.selection_changed.connect(self.follow_selection)

    def sizeHint(self) -> QSize:
        """It takes the room that is left, and the panel scrolls once that is too little."""
        return QSize(200, self.minimumHeight())

    @property
    def current_layer(self) -> Place | None:
        place = self._place_of(self.currentItem())
        return place and place._replace(part=None)

    @property
    def current_part(self) -> Selection:
        """What the chosen row is on the map, if it is one of a layer's parts."""
        place = self._place_of(self.currentItem())
        return NOTHING if place is None or place.part is None else place.kind.selection_of(place.at, place.part)

    def show_layers(self) -> None:
        """A layer that has just come is chosen."""
        project = self._document.project
        rows = {Place(kind, at): row for kind in self._kinds for at, row in enumerate(kind.rows(project))}
        if (listed := (rows, palette())) == self._listed:
            return
        current, opened = self._place_of(self.currentItem()), [at for at, it in self._items.items() if it.isExpanded()]
        arrived, scrolled = [place for place in rows if place not in self.rows], self.verticalScrollBar().value()
        with QSignalBlocker(self):
            self._listed, self.rows, self._items = listed, rows, {}
            self.clear()
            for place, row in rows.items():
                item = self._add(place, self, row.name)
                item.setCheckState(0, _TICKS[row.style.is_visible])
                item.setText(1, row.detail)
                item.setIcon(0, theme.icon(row.icon, row.style.colour or row.ink or "ink"))
                for part, name in enumerate(row.parts):
                    self._add(place._replace(part=part), item, name)
                item.setExpanded(place in opened)
            self.doItemsLayout()
            row_px = max(self.sizeHintForRow(0), self.fontMetrics().height())
            self.setMinimumHeight(min(max(len(rows), 4), _MOST_ROWS_KEPT_IN_VIEW) * row_px + 2 * self.frameWidth())
            self.verticalScrollBar().setValue(scrolled)
            if rows and (arrived or current not in self._items):
                among = arrived or list(rows)
                current = [place for place in among if place.kind is among[0].kind][-1]
            if current in self._items:
                self.setCurrentItem(self._items[current])

    def _add(self, place: Place, parent: QTreeWidget | QTreeWidgetItem, name: str) -> QTreeWidgetItem:
        item = self._items[place] = QTreeWidgetItem(parent, [name])
        if place.kind.can_rename:
            item.setFlags(item.flags() | Qt.ItemFlag.ItemIsEditable)
        return item

    def _place_of(self, wanted: QTreeWidgetItem | None) -> Place | None:
        return next((place for place, item in self._items.items() if item is wanted), None)

    def _rename(self, item: QTreeWidgetItem) -> None:
        if item.flags() & Qt.ItemFlag.ItemIsEditable:
            self.editItem(item, 0)

    def _on_clicked(self, item: QTreeWidgetItem) -> None:
        if (place := self._place_of(item)) is not None:
            self._document.select(place.kind.selection_of(place.at, place.part))

    def choose(self, is_meant: Callable[[Kind, Row], bool]) -> bool:
        """Whether there is such a layer."""
        if place := next((place for place, row in self.rows.items() if is_meant(place.kind, row)), None):
            self.setCurrentItem(self._items[place])
        return place is not None

    def follow_selection(self) -> None:
        for kind in self._kinds:
            if (found := kind.place_of(self._document.selection)) and (layer := self._items.get(Place(kind, found[0]))):
                part = self._items.get(Place(kind, *found))
                self.setCurrentItem(part if part is not None and layer.isExpanded() else layer)

    def _on_changed(self, item: QTreeWidgetItem) -> None:
        if (place := self._place_of(item)) is None:
            return
        (kind, at, part), name, is_visible = place, item.text(0).strip(), item.checkState(0) == _TICKS[True]
        style = self.rows[Place(kind, at)].style

        def change(project: Project) -> Project:
            if part is None and is_visible != style.is_visible:
                return kind.restyled(project, at, style.replace(is_visible=is_visible))
            return kind.renamed(project, at, part, name) if name else project

        def edit() -> None:
            self._listed = None
            self._document.edit("the change of layer", change)
            self.show_layers()

        QTimer.singleShot(0, self, edit)  # The edit rebuilds the list that reports it.
