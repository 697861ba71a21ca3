"""The columns of a table, each with what it is used for. The user's changes become `column` statements."""

from collections.abc import Collection
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSize, Qt, Signal
from PySide6.QtGui import QColor, QResizeEvent
from PySide6.QtWidgets import (
    QHeaderView,
    QLineEdit,
    QSizePolicy,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from windplanner.drawing.colours import palette
from windplanner.drawing.numbers import shown
from windplanner.formats.column_uses import IGNORE, ColumnRole, SeenColumn, SeenTable
from windplanner.gui.widgets.fields import Choice, show_in
from windplanner.gui.widgets.plain import plain_tip

_WIDTHS_PX = {"Column": 230, "Holds": 200, "Unit": 110, "Height (m)": 100, "First values": 0}
HEADING, ROLE, UNIT, HEIGHT, SAMPLES = range(5)
_ROW_PX, _MOST_ROWS_IN_VIEW = 30, 6
_UNUSED = ColumnRole(IGNORE, "Not used")


class _Said(NamedTuple):
    """What is empty is left to the file."""

    role: str
    unit: str = ""
    height: str = ""


class _Inset(QStyledItemDelegate):
    def updateEditorGeometry(
        self, editor: QWidget, option: QStyleOptionViewItem, _: QModelIndex | QPersistentModelIndex
    ) -> None:
        editor.setGeometry(option.rect.adjusted(2, 2, -6, -2))


class ColumnList(QTableWidget):
    """A row for each column. Only rows that have come into view get fields, as a logger has hundreds."""

    answered = Signal()
    typed = Signal()

    def __init__(self) -> None:
        super().__init__(0, len(_WIDTHS_PX))
        self._said: dict[str, _Said] = {}
        self._roles: dict[str, ColumnRole] = {}
        self._columns: dict[str, SeenColumn] = {}
        self._in_doubt: Collection[str] = ()
        self.headings: list[str] = []
        self._was_edited = False
        self.setHorizontalHeaderLabels(list(_WIDTHS_PX))
        for at, width_px in enumerate(_WIDTHS_PX.values()):
            self.setColumnWidth(at, width_px)
        self.horizontalHeader().setStretchLastSection(True)
        self.horizontalHeader().setSectionsClickable(False)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(_ROW_PX)
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.setItemDelegate(_Inset(self))
        self.setWordWrap(False)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.verticalScrollBar().valueChanged.connect(self._show_fields)
        self.hide()

    @property
    def statements(self) -> list[str]:
        return [f"{heading}={','.join(filter(None, said))}" for heading, said in self._said.items()]

    def forget(self) -> None:
        self._said, self._columns, self.headings = {}, {}, []
        self.setRowCount(0)
        self.hide()

    def show_table(self, table: SeenTable, in_doubt: Collection[str]) -> None:
        columns = {column.heading: column for column in table.columns}
        self._roles = {role.name: role for role in (*table.roles, _UNUSED)}
        self._said = {heading: said for heading, said in self._said.items() if heading in columns}
        headings = list(columns)
        if len(columns) > _MOST_ROWS_IN_VIEW:
            headings.sort(key=lambda each: each not in in_doubt and columns[each].use.role == IGNORE)
        # No row may move while the user works in the list.
        is_in_use, self._was_edited = self._was_edited and columns.keys() == self._columns.keys(), False
        if headings != self.headings and not is_in_use:
            self.headings = headings
            self.setRowCount(0)
            self.setRowCount(len(columns))
        self._columns, self._in_doubt = columns, in_doubt
        self.setColumnHidden(UNIT, not any(role.units for role in table.roles))
        self.setColumnHidden(HEIGHT, not any(role.has_height for role in table.roles))
        is_general = len(in_doubt) >= len(columns)  # A mark on every row would tell nothing.
        for row, heading in enumerate(self.headings):
            self._show_texts(row, columns[heading], heading in in_doubt and not is_general)
        self.updateGeometry()
        self.show()
        if (marked := [row for row, each in enumerate(self.headings) if each in in_doubt]) and not is_general:
            self.scrollTo(self.model().index(marked[0], HEADING))
        self._show_fields()

    def sizeHint(self) -> QSize:
        rows_px = min(self.rowCount(), _MOST_ROWS_IN_VIEW) * _ROW_PX
        return QSize(600, self.horizontalHeader().sizeHint().height() + rows_px + 2 * self.frameWidth())

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._show_fields()

    def _show_texts(self, row: int, column: SeenColumn, is_in_doubt: bool) -> None:
        texts = {HEADING: column.heading, SAMPLES: "   ·   ".join(column.samples)}
        for at in range(self.columnCount()):
            item = QTableWidgetItem(texts.get(at, ""))
            item.setToolTip(plain_tip(texts[at]) if at in texts else "")
            if is_in_doubt:
                item.setBackground(QColor(palette().accent_wash))
            elif at == SAMPLES or column.use.role == IGNORE:
                item.setForeground(QColor(palette().muted))
            self.setItem(row, at, item)

    def _show_fields(self) -> None:
        first = self.verticalScrollBar().value()
        for row in range(first, min(first + _MOST_ROWS_IN_VIEW + 1, self.rowCount())):
            heading = self.headings[row]
            use, said = self._columns[heading].use, self._said.get(heading)
            role = self._roles.get(said.role if said else use.role, _UNUSED)
            is_as_read = role.name == use.role
            self._show_choice(row, ROLE, {each.name: _title(each) for each in self._roles.values()}, role.name)
            unit = (said and said.unit) or (use.unit if is_as_read else "")
            self._show_choice(row, UNIT, {each: each for each in role.units}, unit)
            if not role.has_height:
                self.removeCellWidget(row, HEIGHT)
                continue
            if not isinstance(field := self.cellWidget(row, HEIGHT), QLineEdit):
                self.setCellWidget(row, HEIGHT, field := QLineEdit(placeholderText="Not given"))
                field.setAccessibleName(f"Height of {heading}")
                field.textEdited.connect(partial(self._on_height, heading))
            if not (said and said.height) and not (field.hasFocus() and field.isModified()):
                show_in(field, shown(use.height_m, "g") if use.height_m and is_as_read else "")

    def _show_choice(self, row: int, at: int, options: dict[str, str], chosen: str) -> None:
        if not options:
            self.removeCellWidget(row, at)
            return
        if not isinstance(field := self.cellWidget(row, at), Choice):
            self.setCellWidget(row, at, field := Choice({}))
            field.setAccessibleName(f"{'Role' if at == ROLE else 'Unit'} of {self.headings[row]}")
            field.activated.connect(partial(self._on_choice, row, at))
        field.setPlaceholderText("Choose…" if self.headings[row] in self._in_doubt else "Not given")
        field.offer(options)
        show_in(field, chosen)

    def _said_of(self, heading: str) -> _Said:
        return self._said.get(heading) or _Said(self._columns[heading].use.role)

    def _on_choice(self, row: int, at: int, _: int) -> None:
        field, heading = self.cellWidget(row, at), self.headings[row]
        assert isinstance(field, Choice)
        chosen, said = field.currentData(), self._said_of(heading)
        if at == UNIT:
            said = said._replace(unit=chosen)
        elif chosen != said.role:
            said = _Said(chosen)
        self._said[heading], self._was_edited = said, True
        self._show_fields()
        self.answered.emit()

    def _on_height(self, heading: str, text: str) -> None:
        # A comma or an equals sign would split the statement.
        height = text.strip().replace(",", ".").replace("=", "?")
        self._said[heading] = self._said_of(heading)._replace(height=height)
        self._was_edited = True
        self.typed.emit()


def _title(role: ColumnRole) -> str:
    return role.title[:1].upper() + role.title[1:]
