"""The list of layers, the chosen one's look and settings, and the buttons that add and remove."""

from functools import partial
from typing import Any

from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QMenu, QPushButton, QVBoxLayout, QWidget

from windplanner.drawing.colours import palette
from windplanner.gui.layers.kind import Ways
from windplanner.gui.layers.register import KINDS
from windplanner.gui.layers.tree import LayerTree
from windplanner.gui.state.document import Document
from windplanner.gui.state.selection_edits import delete_selected
from windplanner.gui.widgets.actions import fill_menu, make_action
from windplanner.gui.widgets.colour_button import ColourButton
from windplanner.gui.widgets.fields import NumberField, show_in
from windplanner.gui.widgets.late_scroller import put_in_tab_order
from windplanner.gui.widgets.plain import button, row_in


class LayerList(QWidget):
    def __init__(self, document: Document, ways: Ways) -> None:
        super().__init__()
        self._document, self._kinds = document, [kind(document, ways) for kind in KINDS]
        self.tree = LayerTree(document, self._kinds)
        self.add_button = QPushButton("Add…", autoDefault=False)
        self.add_button.setToolTip("Draw or import a layer")
        self.add_button.setMenu(self._add_menu())
        self.remove_button = button("Remove", self._remove, "Remove the chosen layer, or the chosen part of one")
        self.colour, self.opacity = ColourButton(), NumberField(0, 100, 10, 0, " %")
        self.opacity.setPrefix("Opacity ")
        self.opacity.setButtonSymbols(NumberField.ButtonSymbols.NoButtons)
        self.opacity.setToolTip("At 0 % the layer cannot be seen.")
        self.opacity.setFixedWidth(self.fontMetrics().horizontalAdvance("Opacity 100 %") + 14)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.tree, 1)
        row_in(bar := QWidget(), self.add_button, self.remove_button, self.colour, self.opacity).insertStretch(2)
        column.addWidget(bar)
        self._column, self._built = column, list[QWidget]()
        self.tree.currentItemChanged.connect(self._show_chosen)
        self.colour.chosen.connect(lambda colour: self._restyle("the layer's colour", colour=colour))
        self.opacity.valueChanged.connect(lambda percent: self._restyle("the layer's opacity", opacity=percent / 100))

    @property
    def settings(self) -> Any:
        """The chosen layer's widget, which is of its kind's own class."""
        place = self.tree.current_layer
        return place and place.kind.settings

    def refresh(self) -> None:
        self.tree.show_layers()
        self._show_chosen()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.StyleChange and self.isVisible():
            self.refresh()

    def _add_menu(self) -> QMenu:
        """With the imports in a menu of their own, since one list of all is taller than a small screen."""
        groups = [[make_action(self, *addition) for addition in kind.additions()] for kind in self._kinds]
        imports = [each for group in groups for each in group if each.text().startswith("Import")]
        by_hand = ([each for each in group if each not in imports] for group in groups)
        from_file = fill_menu(QMenu("From a file", self), imports)
        return fill_menu(QMenu(self), *filter(None, by_hand), [from_file.menuAction()])

    def _show_chosen(self) -> None:
        if not self.isVisible():  # The rows may be out of date, and are listed anew when it is shown.
            return
        place = self.tree.current_layer
        row = place and self.tree.rows[place]
        if (settings := self.settings) is not None and settings not in self._built:
            self._built.append(settings)
            self._column.addWidget(settings)
            put_in_tab_order(settings, after=self.opacity)
        for each in self._built:
            each.setVisible(each is settings)
        self.remove_button.setEnabled(place is not None and place.kind.can_remove)
        self.opacity.setVisible(row is not None)
        self.colour.setVisible(bool(row and row.ink))
        if place and row:
            show_in(self.opacity, round(100 * row.style.opacity))
            self.colour.show_colour(row.style.colour, getattr(palette(), row.ink or "ink"))
            place.kind.show_settings(place.at)

    def _restyle(self, label: str, **changes: object) -> None:
        if (place := self.tree.current_layer) is not None:
            style = self.tree.rows[place].style.replace(**changes)
            self._document.edit(label, partial(place.kind.restyled, at=place.at, style=style))

    def _remove(self) -> None:
        if part := self.tree.current_part:
            self._document.select(part)
            delete_selected(self._document)
        elif (place := self.tree.current_layer) is not None:
            self._document.edit("removing a layer", partial(place.kind.removed, at=place.at))
