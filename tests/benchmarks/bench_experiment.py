"""An experiment: rerun and redrawn in its window, calibrated, and with ten times the plots."""

import itertools
import os
import tempfile
from pathlib import Path

from measure import report, seconds

import rothc_core as rc
import trials

YEARS, THREE = 40, ["plant_factor", "manure_factor", "rate_factor"]


def trial(plots):
    """Every plot has its own inputs in every year, and every year its own weather."""
    return trials.experiment(plots, YEARS, noise=1.0, plant_factor=1.3, manure_factor=0.8, rate_factor=1.15)


def saved(made, folder):
    """As three sheets, with each plot a treatment of its own, so that it has a panel."""
    folder.mkdir()
    trials.write_sheets(made, folder)
    sheets = {"history": "records", "samples": "lab", "weather": "weather"}
    lines = ["experiment_format = 1", *(f'[{key}]\nfile = "{name}.csv"' for key, name in sheets.items())]
    lines += [f'[[plot]]\nplot = "{name}"\ntreatment = "{name}"' for name in made.history.plots]
    (path := folder / "trial.toml").write_text("\n".join(lines))
    return path


def redraw_seconds(application, main, path):
    """From an edit that changes every plot until its panels are painted."""
    main.open_path(path)
    window = main.session.windows[-1]
    window.resize(1280, 690)
    paints, steps = [], itertools.count(1)
    window.views.treatments.scene().sigPrepareForPaint.connect(lambda: paints.append(None))

    def rerun():
        factor = 1 + next(steps) / 100
        window.edit({**window.state, "plant_factor": factor})
        window.refresh()
        before = len(paints)
        application.processEvents()
        assert len(paints) > before
        assert window.outcome.result.values["plant_factor"] == factor

    took = seconds(rerun, 25)
    window.save()
    window.close()
    return took


def main():
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    from PySide6.QtCore import QSettings
    from PySide6.QtWidgets import QApplication

    from rothc_desktop import app

    application, times = QApplication.instance() or QApplication([]), {}
    with tempfile.TemporaryDirectory() as folder:
        root = Path(folder)
        window = app.start(root, QSettings(str(root / "s.ini"), QSettings.Format.IniFormat), root, root)
        for plots in (12, 120):
            made = trial(plots)
            path = saved(made, root / str(plots))
            times[plots] = {
                "read and run": seconds(lambda path=path: rc.run_experiment(rc.read_experiment(path)), 3),
                "rerun and redrawn": redraw_seconds(application, window, path),
                "a fit of three values": seconds(lambda made=made: rc.calibrate(made, THREE), 5),
            }
        window.close()
        window.session.close()
    targets = {"rerun and redrawn": "at most 100 ms", "a fit of three values": "at most 1000 ms"}
    for name, took in times[12].items():
        report(f"12 plots of {YEARS} years, {name}", f"{1000 * took:.0f} ms", targets.get(name, ""))
        report("  120 plots, as a multiple of that", f"{times[120][name] / took:.1f}", "at most 12")
