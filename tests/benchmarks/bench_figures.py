"""Figures as the editor previews them, and the report, for an experiment of 24 plots."""

import tempfile
from dataclasses import replace
from functools import partial
from pathlib import Path

from measure import report, seconds

import rothc_core as rc
import trials
from rothc_core.analysis.figures.composing import compose
from rothc_core.analysis.study import Study, subject_of_experiment
from rothc_core.inputs.figure import Design
from rothc_core.output.figure.saving import render
from rothc_core.output.report.pdf import write_report


def preview(study, design):
    return render(compose(study, design), design, ".png", (820, 560))


def main():
    result = rc.run_experiment(trials.experiment(24, 40, noise=1.0))
    study, design = Study([subject_of_experiment(result, "1")]), Design(panels="one")
    one = seconds(partial(preview, study, design), 5)
    report("Preview of 24 plots in one panel", f"{1000 * one:.0f} ms")
    for name, panels in (("4 panels", "treatment"), ("24 panels", "result")):
        report(
            f"  in {name}, as a multiple of that",
            f"{seconds(partial(preview, study, replace(design, panels=panels)), 5) / one:.1f}",
        )
    with tempfile.TemporaryDirectory() as folder:
        took = seconds(partial(write_report, study, Path(folder) / "report.pdf"), 3)
    report("  the report, as a multiple of that", f"{took / one:.0f}")
