"""Thousands of seeded edits, runs, stops, undos and saves through the real window."""

import gc
import logging
import random
import threading

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtWidgets import QApplication

from tests.gui.user import CONTROL, LEFT, SHIFT
from windplanner.formats.project_file import read_project
from windplanner.gui.layers.shape_settings import ShapeSettings
from windplanner.gui.widgets import dialogs

ROUNDS, STEPS = 3, 1000


class Walker:
    def __init__(self, user):
        self.user, self.window, self.dice = user, user.window, random.Random(7)

    def step(self):
        weights = {
            self.click: 12,
            self.drag_turbine: 12,
            self.drag_anywhere: 5,
            self.add_turbine: 6,
            self.draw_zone: 2,
            self.use_variant: 2,
            self.press_key: 14,
            self.type_number: 12,
            self.undo_or_redo: 16,
            self.change_scenario: 4,
            self.open_page: 4,
            self.run_or_stop: 5,
            self.save: 2,
        }
        self.dice.choices(list(weights), list(weights.values()))[0]()
        QApplication.processEvents()
        if self.window.runner.state != "idle" and self.dice.random() < 0.3:
            self.window.commands.stop.trigger()
            self.user.wait_until(lambda: self.window.runner.state == "idle")

    def spot_m(self):
        return self.dice.uniform(-100, 4100), self.dice.uniform(-100, 4100)

    def turbine_m(self):
        return self.dice.choice([(each.x_m, each.y_m) for each in self.user.project.layout] or [self.spot_m()])

    def click(self):
        self.user.click(
            self.dice.choice([self.spot_m, self.turbine_m])(),
            modifier=self.dice.choice([SHIFT, Qt.KeyboardModifier.NoModifier]),
        )

    def drag_turbine(self):
        self.user.drag(self.turbine_m(), self.spot_m())

    def drag_anywhere(self):
        self.user.drag(self.spot_m(), self.spot_m(), modifier=self.dice.choice([SHIFT, Qt.KeyboardModifier.NoModifier]))
        self.window.map.fit()

    def add_turbine(self):
        self.user.choose_tool("turbine")
        self.user.click(self.spot_m())

    def draw_zone(self):
        self.user.choose_tool("zone")
        x_m, y_m = self.spot_m()
        self.user.click((x_m, y_m), (x_m + 500, y_m), (x_m, y_m + 500), (x_m, y_m))

    def use_variant(self):
        self.window.map.tool_actions[self.dice.choice(["hole", "clearing", "line", "point", "row", "grid"])].trigger()
        x_m, y_m = self.spot_m()
        self.user.click(*[(x_m, y_m), (x_m + 400, y_m), (x_m, y_m + 400), (x_m, y_m)][: self.dice.randint(1, 4)])

    def press_key(self):
        names = ["Delete", "Escape", "Escape", "L", "S", "V", "V", "M", "G", "Return"] * 3 + ["N", "W"]
        self.user.key_on_map(getattr(Qt.Key, f"Key_{self.dice.choice(names)}"))

    def type_number(self):
        window = self.window
        tab, field, texts = self.dice.choice(
            [
                ("Layout", window.layout_panel.count, ["0", "3", "6", "9", "x"]),
                ("Layout", window.layout_panel.spacing, ["2", "4,5", "0.5"]),
                ("Site", window.site_panel.layers.findChild(ShapeSettings).setback, ["0", "80", "3000"]),
                ("Site", window.map.selection_bar.east, ["500", "-70"]),
                ("Turbine", window.turbine_panel.hub_height, ["70", "120"]),
                ("Wind", window.wind_panel.sector_count, ["4", "12"]),
                ("Wakes", window.wake_panel.fields["decay"], ["0.04", "0.08"]),
            ]
        )
        self.user.open_tab(tab)
        text = self.dice.choice(texts)
        if field.isVisible() and field.isEnabled():
            self.user.type_into(field, text)

    def undo_or_redo(self):
        self.user.canvas.setFocus()
        self.user.key(self.dice.choice([Qt.Key.Key_Z, Qt.Key.Key_Z, Qt.Key.Key_Y]), CONTROL)

    def change_scenario(self):
        self.dice.choice([self.window.scenarios.copy, self.window.scenarios.delete]).trigger()

    def open_page(self, at=None):
        tabs = self.window.docks.details.tabs
        at = self.dice.randrange(tabs.count()) if at is None else at
        self.user.qtbot.mouseClick(tabs, LEFT, pos=tabs.tabRect(at).center())

    def run_or_stop(self):
        commands = self.window.commands
        self.user.press_button(self.dice.choice([commands.run, commands.run, commands.pause, commands.stop]))
        if self.dice.random() < 0.5:
            self.user.wait_until(lambda: self.window.runner.progress or self.window.runner.state != "running")

    def save(self):
        project = self.user.project
        if self.window.runner.state == "idle" and not self.window.placer.is_busy:
            self.user.press_button(self.window.commands.save)
            assert read_project(self.window.document.path) == project


def test_a_random_walk_raises_nothing_leaks_nothing_and_can_all_be_undone(field, tmp_path, monkeypatch, caplog):
    """pytest-qt fails it on any exception in the window, and the window's fixture on any thread that is left."""
    monkeypatch.setattr(dialogs, "ask_file_to_write", lambda *_: tmp_path / "walk.windplan")
    monkeypatch.setattr(dialogs, "ask_choice", lambda _, __, first, *___: first)
    window, walker, start, counts, run_counts = field.window, Walker(field), field.project, [], []
    window.runner.state_changed.connect(lambda: run_counts.append(window.runner.state == "running"))
    for at in range(window.docks.details.tabs.count()):  # A page is built when first shown, which is no leak.
        walker.open_page(at)
    for _ in range(ROUNDS):
        for _ in range(STEPS):
            walker.step()
        window.runner.stop_and_wait()
        field.wait_for_figures()
        window.runner.stop_and_wait()
        assert window.document.undo_stack.index() > 50
        while window.commands.undo.isEnabled():
            window.commands.undo.trigger()
        assert field.project == start
        window.document.open(start, None)
        field.wait_for_rest()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        gc.collect()
        # Python keeps a "Dummy" for each of Qt's threads even after it has ended.
        threads = [each for each in threading.enumerate() if not each.name.startswith("Dummy")]
        counts.append((len(gc.get_objects()), len(window.findChildren(QObject)), len(threads)))
    assert sum(run_counts) > 20
    assert not [record for record in caplog.records if record.levelno >= logging.ERROR]
    growth = [later - earlier for earlier, later in zip(*counts[-2:], strict=True)]
    assert all(grown < most for grown, most in zip(growth, (STEPS, 20, 3), strict=True)), counts
