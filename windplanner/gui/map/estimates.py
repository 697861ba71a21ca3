"""The delta evaluators that give a drag its live figure."""

from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QObject

from windplanner.drawing.numbers import shown
from windplanner.gui.map.canvas import Canvas
from windplanner.gui.state.document import Document
from windplanner.gui.work.derived import Derived
from windplanner.gui.work.engine import Engine
from windplanner.gui.work.figures import Figures
from windplanner.jobs.appraise import CostChange, CostWatch, NewcomerWatch
from windplanner.limits.register import limit_inputs
from windplanner.model.distances import Ruler
from windplanner.model.errors import Checkpoint
from windplanner.model.layout import Layout

if TYPE_CHECKING:
    from windplanner.jobs.what_if import WhatIf


class Estimates(QObject):
    def __init__(self, document: Document, engine: Engine, figures: Figures, canvas: Canvas) -> None:
        super().__init__(canvas)
        self._document, self._engine, self._figures = document, engine, figures
        self._evaluators: dict[bool, Derived[WhatIf]] = {is_new: Derived(self) for is_new in (False, True)}
        self._newcomer_watch = Derived[NewcomerWatch](self)
        all_derived: list[Derived[Any]] = [*self._evaluators.values(), self._newcomer_watch]
        for derived in all_derived:
            derived.changed.connect(canvas.redraw)
            document.opened.connect(derived.drop)
        self._rulers = Derived[object](self)
        """Only to fill their cache, or the first drag onto a large site's forbidden ground would stall."""

    def what_if(self, with_newcomer: bool) -> "WhatIf | None":
        """None until it is ready, so it is asked for as soon as the mouse is near."""
        project, derived = self._document.project, self._evaluators[with_newcomer]

        def build(checkpoint: Checkpoint) -> "WhatIf":
            from windplanner.jobs.what_if import WhatIf

            return WhatIf(project, checkpoint, with_newcomer)

        layers = project.site.layers_of("boundary", "exclusion")
        self._rulers.want(project.site, lambda _: [Ruler(layer.shapes) for layer in layers])
        if self._engine.is_ready:
            derived.want((project.energy_inputs, limit_inputs(project), project.turbine_type), build)
        return derived.current

    def cost_watch(self, movers: Layout) -> CostWatch | None:
        """None where the project has no costs to speak of, and until its networks are routed."""
        energy, appraisal = self._figures.energy, self._figures.appraisal
        return CostWatch(self._document.project, energy, appraisal, movers) if energy and appraisal else None

    def newcomer_watch(self) -> NewcomerWatch | None:
        """Likewise, and until it is ready."""
        project, energy, appraisal = self._document.project, self._figures.energy, self._figures.appraisal
        if not (energy and appraisal):
            return None
        self._newcomer_watch.want((appraisal.farm, project), lambda _: NewcomerWatch(project, energy, appraisal))
        return self._newcomer_watch.current

    def in_words(self, change_gwh: float) -> str:
        energy, text = self._figures.energy, f"{shown(change_gwh, '+z,.3f')} GWh a year"
        return f"{text} ({shown(100 * change_gwh / energy.net_gwh, '+z.2f')} %)" if energy and energy.net_gwh else text


def cost_lines(change: CostChange, knows_energy: bool) -> list[str]:
    lines = [f"{shown(change.capital, '+z,.0f')} of capital"] * (abs(change.capital) >= 0.5)
    if knows_energy and change.cost_per_mwh is not None:
        lines.append(f"{shown(change.cost_per_mwh, '+z,.3f')} in the cost a MWh")
    if knows_energy and change.net_present_value is not None:
        lines.append(f"{shown(change.net_present_value, '+z,.0f')} in net present value")
    return lines
