"""A table of prices in a dialog of its own. The first edit makes the typical ones the user's."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtWidgets import QDialog, QWidget

from windplanner.drawing.numbers import read_number
from windplanner.formats.reading import Reading
from windplanner.gui.layers.kind import Ways
from windplanner.gui.panels.number_table import Cell, NumberTable
from windplanner.gui.panels.panel import Panel
from windplanner.gui.state.document import Document
from windplanner.gui.widgets.plain import button, hint_label, plain_label, row_in
from windplanner.jobs.importing.role import Role
from windplanner.model.errors import require, sentence
from windplanner.model.project import Project
from windplanner.model.source import Source

Rows = Sequence[Sequence[Any]]


class PriceTable(Panel):
    """Each edit goes straight into the project, and can be undone."""

    title: str
    role: Role
    advice: str
    columns: tuple[tuple[str, int], ...]
    """Each one's heading and decimals."""
    text_columns = 0

    def rows_of(self, project: Project) -> Rows:
        """The user's own, or else the typical ones."""
        raise NotImplementedError

    def with_rows(self, project: Project, rows: Rows) -> Project:
        """With none, the typical ones hold."""
        raise NotImplementedError

    def read(self, content: bytes, reading: Reading) -> Rows:
        raise NotImplementedError

    def row_after(self, rows: Rows) -> Sequence[Cell]:
        raise NotImplementedError

    def typical_source(self, project: Project) -> str:
        """Nothing if the prices are the user's own."""
        raise NotImplementedError

    def file_of(self, project: Project) -> Source | None:
        raise NotImplementedError

    def __init__(self, document: Document, ways: Ways) -> None:
        super().__init__(document)
        self._ways, self.table = ways, NumberTable()
        self.basis, self.problem = plain_label(wraps=True), plain_label(role="warning", wraps=True)
        self.add_button = button("Add a row", self._add_row)
        self.remove_button = button("Remove rows", self._remove_rows, "Remove the selected rows")
        self.import_button = button("Import…", self._import)
        self.typical_button = button("Use typical prices", lambda: self._edit([]))
        self.close_button = button("Close", lambda: self.window().close())
        buttons = (self.add_button, self.remove_button, self.import_button, self.typical_button, self.close_button)
        row_in(bar := QWidget(), *buttons).insertStretch(4)
        for widget in (self.basis, self.table, hint_label(self.advice), self.problem, bar):
            self.column.addWidget(widget, widget is self.table)
        self.problem.hide()
        self.problem.setMargin(7)
        self.table.typed.connect(lambda row, column, text: self._fill_in(row, column, [[text]]))
        self.table.pasted.connect(self._paste)
        document.changed.connect(self.problem.hide)
        document.refused.connect(self._show_problem)

    def basis_of(self, project: Project) -> str:
        if typical := self.typical_source(project):
            return sentence(f"these prices are {typical}")
        file = self.file_of(project)
        return f"From {file.file_name}{', edited' * file.is_edited}." if file else "Your own prices."

    def open_over(self, parent: QWidget) -> None:
        if not isinstance(dialog := self.window(), QDialog):
            row_in(dialog := QDialog(parent), self)
            dialog.setWindowTitle(self.title)
            dialog.resize(max(130 * len(self.columns), 560), 380)
        self.problem.hide()
        dialog.open()

    def refresh(self) -> None:
        project = self.document.project
        self.table.show_numbers(dict(self.columns), self.rows_of(project), len(self.columns))
        self.basis.setText(self.basis_of(project))
        self.typical_button.setEnabled(not self.typical_source(project))

    def _show_problem(self, problem: str) -> None:
        self.problem.setText(problem)
        self.problem.show()

    def _edit(self, rows: Rows) -> None:
        self.document.edit("the change of prices", lambda project: self.with_rows(project, rows))

    def _add_row(self) -> None:
        rows = self.rows_of(self.document.project)
        self._edit([*rows, self.row_after(rows)])

    def _remove_rows(self) -> None:
        if chosen := self.table.selected_rows():
            self._edit([row for at, row in enumerate(self.rows_of(self.document.project)) if at not in chosen])
        else:
            self._show_problem("Select the rows to remove first.")

    def _import(self) -> None:
        self.window().close()
        self._ways.import_as(self.role)

    def _paste(self, row: int, column: int, text: str) -> None:
        """A table with headings replaces the whole. A block without fills in cells, and may add rows."""
        block = [line.split("\t") for line in text.splitlines()]
        while block and not "".join(block[-1]).strip():  # Other empty lines are empty cells, and keep their rows.
            block.pop()
        top = next((line for line in block if "".join(line).strip()), [])
        if block[1:] and top[1:] and all(any(map(str.isalpha, cell)) for cell in top):
            reading = Reading(speaks_of_flags=False)
            if self.document.edit("the paste", lambda each: self.with_rows(each, self.read(text.encode(), reading))):
                self.basis.setText(" ".join([self.basis.text(), *map(sentence, reading.notes)]))
        elif block:
            self._fill_in(row, column, block)

    def _fill_in(self, first_row: int, first_column: int, block: list[list[str]]) -> None:
        def change(project: Project) -> Project:
            rows, width = [list(row) for row in self.rows_of(project)], len(self.columns)
            for at, line in enumerate(block, first_row):
                require(first_column + len(line) <= width, "what was pasted runs past the table's last column")
                if at == len(rows):
                    rows.append(list(self.row_after(rows)))
                for column, text in enumerate(map(str.strip, line), first_column):
                    rows[at][column] = text if column < self.text_columns else read_number(text) if text else None
            return self.with_rows(project, rows)

        self.document.edit("the change of prices", change)
