"""Ranges on the inputs, and the band that they put around a result."""

from __future__ import annotations

import numpy as np
import pyqtgraph as pg

from rothc_core.analysis import overlays
from rothc_core.analysis import uncertainty as monte_carlo
from rothc_core.inputs.glossary import CARBON

from ...state.session import Session
from ...widgets import theme
from ...widgets.charts import BLUE, ORANGE, Chart, key
from ...widgets.controls import STRETCH, Choice, Folded, button, column, label, row, unbroken
from ...widgets.form import Form
from ...widgets.task import wait_for
from ..contents import Contents
from .tool import Tool


class Uncertainty(Tool):
    uses_others = True
    title, text, icon = "Uncertainty", "&Uncertainty", "uncertainty"
    purpose = "How far the result could move if the inputs are off."

    def __init__(self, session: Session, contents: Contents) -> None:
        super().__init__(session, contents)
        usual = monte_carlo.Ranges()
        self.form, self.sampling, self.baseline = (
            Form(*usual.widths()),
            Form("runs", "seed"),
            Choice("Baseline"),
        )
        for form in (self.form, self.sampling):
            form.show_values(vars(usual))
            form.edited.connect(self._forget)
        self.baseline.activated.connect(self._forget)
        self.outcome, self.chart = label(scale=1.0), Chart("Which input matters most")
        self.chart.setMinimumHeight(210)
        self.ranges = Folded("Ranges", self.form)
        self.ranges.unfold()
        start = row(button("Fi&nd the band", self, self._run, icon="uncertainty"), STRETCH)
        self.setLayout(
            column(
                row(label("Baseline", wrap=False), self.baseline),
                self.ranges,
                Folded("Sampling", self.sampling),
                start,
                self.outcome,
                self.chart,
                self.banner,
                STRETCH,
            )
        )

    def _forget(self) -> None:
        self.outcome.clear()
        self.chart.hide()
        self.say()
        self.overlay()

    def refresh(self) -> None:
        self._forget()
        self.offer_baselines(self.baseline, "None")
        usual = monte_carlo.Ranges().for_scenario(self.scenario()).evaporation_range_percent
        self.form.controls["evaporation_range_percent"].setPlaceholderText(f"{usual:g}")

    def _run(self) -> None:
        self._forget()
        ranges, scenario = (
            monte_carlo.Ranges(**self.form.checked(["evaporation_range_percent"]), **self.sampling.checked()),
            self.scenario(),
        )
        baseline = self.scenario(other) if (other := self.baseline_in(self.baseline)) else None
        found = wait_for(
            self,
            "Sampling…",
            lambda progress: monte_carlo.uncertainty(scenario, ranges, baseline, progress=progress),
        )
        self.outcome.setText(unbroken("\n".join(found.summary())))
        style = next(line.style for line in self.contents.lines if self.contents.path(line) == self.subject)
        overlay = overlays.of_uncertainty(found, ranges, baseline, style)
        self.overlay(overlay, name="uncertainty", baseline=other, **vars(ranges))
        table = found.sensitivity.iloc[::-1]
        centre = (found.total if found.difference is None else found.difference)["value"].iloc[-1]

        def paint() -> None:
            (plot,) = self.chart.panels(
                [""], f"Final {'total' if baseline is None else 'difference'} ({CARBON})"
            )
            for end, colour in (("low", BLUE), ("high", ORANGE)):
                reach = np.nan_to_num(table[end].to_numpy(), nan=centre)
                plot.addItem(
                    pg.BarGraphItem(
                        x0=np.minimum(reach, centre),
                        x1=np.maximum(reach, centre),
                        y=np.arange(len(table)),
                        height=0.6,
                        brush=theme.ink(colour),
                        pen=pg.mkPen(None),
                    )
                )
            axis = plot.getAxis("left")
            axis.setTicks([list(enumerate(table["input"]))])
            axis.setWidth(self.fontMetrics().horizontalAdvance("Starting carbon") + 14)
            key(plot, {"Input low": theme.ink(BLUE), "Input high": theme.ink(ORANGE)})
            plot.enableAutoRange()

        self.chart.show()
        self.chart.draw(paint)
        self.ranges.heading.setChecked(False)
