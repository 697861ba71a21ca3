"""A table of results as Qt's views ask for it."""

from collections.abc import Collection
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QTableView

from windplanner.drawing.numbers import shown
from windplanner.gui.widgets.plain import plain_tip
from windplanner.jobs.tables import Cell, Column, Table

Index = QModelIndex | QPersistentModelIndex
_Role, _Align = Qt.ItemDataRole, Qt.AlignmentFlag
_NO_PARENT = QModelIndex()
_SURELY_WHOLE = 10
"""A text of more letters may be cut short in its column."""


class TableModel(QAbstractTableModel):
    ticked = Signal(int, bool)

    def __init__(self, parent: QTableView) -> None:
        super().__init__(parent)
        self.table = Table((), [])
        self.order: list[int] = []
        """The table's row at each place on the screen."""
        self.bold: Collection[int] = ()
        self.ticks: dict[int, bool] = {}

    def rowCount(self, parent: Index = _NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: Index = _NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.table.columns)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        row, column = self.order[index.row()], self.table.columns[index.column()]
        if role == _Role.DisplayRole:
            return cell_text(column, self.table.rows[row][index.column()])
        if role == _Role.ToolTipRole and isinstance(cell := self.table.rows[row][index.column()], str):
            return plain_tip(cell) if len(cell) > _SURELY_WHOLE else None
        if role == _Role.CheckStateRole and index.column() == 0 and row in self.ticks:
            return Qt.CheckState.Checked if self.ticks[row] else Qt.CheckState.Unchecked
        if role == _Role.FontRole and row in self.bold:
            font = QFont()
            font.setBold(True)
            return font
        return _alignment(column) if role == _Role.TextAlignmentRole else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.table.columns):
            return None
        column = self.table.columns[section]
        return (
            column.heading
            if role == _Role.DisplayRole
            else _alignment(column)
            if role == _Role.TextAlignmentRole
            else None
        )

    def flags(self, index: Index) -> Qt.ItemFlag:
        return Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsUserCheckable

    def setData(self, index: Index, value: Any, role: int = _Role.EditRole) -> bool:
        self.ticked.emit(self.order[index.row()], Qt.CheckState(value) == Qt.CheckState.Checked)
        return True


def cell_text(column: Column, cell: Cell) -> str:
    return column.text(cell) if cell is None or isinstance(cell, str) else shown(cell, column.pattern)


def _alignment(column: Column) -> Qt.AlignmentFlag:
    return (_Align.AlignRight if column.pattern else _Align.AlignLeft) | _Align.AlignVCenter
