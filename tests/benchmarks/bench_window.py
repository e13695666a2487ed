"""Start-up, redrawing, and a slider move. Set QT_QPA_PLATFORM to time a real display."""

import itertools
import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import replace

from measure import report, seconds

import rothc_core as rc
from support import sample

IMPORTS = "import PySide6.QtWidgets, pyqtgraph, pandas; print(flush=True)"
START = """
import os, sys
from pathlib import Path
from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QApplication
from rothc_desktop import app
root, application = Path(sys.argv[1]), QApplication([])
window = app.start(root, QSettings(str(root / "s.ini"), QSettings.Format.IniFormat), root, root)
application.processEvents()
if sys.argv[2]:
    window.select(root / sys.argv[2])
    assert window.preview.timeline.isVisible()
window.repaint()
print(flush=True)
os._exit(0)
"""


def until_ready(*arguments):
    start = time.perf_counter()
    with subprocess.Popen(
        [sys.executable, "-c", *arguments], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    ) as child:
        assert child.stdout.readline()
        return time.perf_counter() - start


def main():
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    from PySide6.QtCore import QSettings
    from PySide6.QtWidgets import QApplication

    from rothc_core.analysis.graph import Graph, Series
    from rothc_desktop import app

    with tempfile.TemporaryDirectory() as folder:
        root = rc.write_samples(folder).root
        cases = [(IMPORTS,), (START, folder, ""), (START, folder, "scenario/hoosfield_unmanured.toml")]
        imports, usable, previewed = map(
            statistics.median, zip(*([until_ready(*case) for case in cases] for _ in range(7)), strict=True)
        )
        report("Importing PySide6.QtWidgets, pyqtgraph and pandas", f"{1000 * imports:.0f} ms")
        report("  start to a usable window, as a multiple of that", f"{usable / imports:.2f}", "at most 1.3")
        report("  and on to a preview of the last selection", f"{previewed / imports:.2f}")

        application = QApplication.instance() or QApplication([])
        window = app.start(root, QSettings(str(root / "s.ini"), QSettings.Format.IniFormat), root, root)
        window.windows.run_to_graph([root / "scenario/hoosfield_unmanured.toml"])
        graph = window.session.windows[-1]
        graph.resize(1280, 690)

        paints = []
        graph.canvas.chart.scene().sigPrepareForPaint.connect(lambda: paints.append(None))

        def painted():
            """Qt paints once, when it has laid everything out."""
            before = len(paints)
            application.processEvents()
            assert len(paints) > before

        runs = [
            rc.run(rc.what_if(sample("hoosfield_fym_annual"), rc.Change(manure_factor=n / 10)))
            for n in range(20)
        ]
        many = [Series.of(f"Run {n}", each.monthly, style=n) for n, each in enumerate(runs)]
        took = seconds(lambda: (graph.canvas.show_graph(Graph([replace(each) for each in many])), painted()))
        report(
            "Redrawing twenty 150-year monthly series",
            f"{1000 * took:.1f} ms",
            f"{took / imports:.3f} imports; at most 50 ms",
        )
        for name, model in (("unmanured", "rothc"), ("unmanured", "century"), ("fym_annual", "century")):
            rc.write_scenario(
                sample(f"hoosfield_{name}").with_model(model), path := root / f"scenario/{name} {model}.toml"
            )
            window.windows.run_to_graph([path])
            graph.tools.open("What if")
            steps, slider = itertools.count(1), graph.tools.tool.sliders["plant_factor"]
            assert slider.hasTracking()
            took = seconds(lambda steps=steps, slider=slider: (slider.setValue(next(steps)), painted()), 100)
            report(
                f"A slider move, run and redrawn: Hoosfield {name}, {model}",
                f"{1000 * took:.1f} ms",
                f"{took / imports:.3f} imports; at most 33 ms",
            )
        window.close()
        window.session.close()
