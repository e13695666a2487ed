"""Remakes the manual's pictures by driving the real program, and its table of fits: `python run.py docs`."""

import os
import re
import tempfile
from dataclasses import replace
from pathlib import Path

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import rothc_core as rc
from driver import User, fill, keys, menu, pause, press
from rothc_core.analysis.experiment.result import calibration_scenarios
from rothc_core.analysis.productivity import with_productivity
from support import RAIN, ROOT, TEMPERATURE, sample

VALIDATION = ROOT / "docs/validation.md"


def table_of_fits():
    lines = [
        "| Plot | Bias | RMSE | EF | Input factor | Start, t C/ha | Bias after | RMSE after | EF after |",
        "|---" * 9 + "|",
    ]
    for name in (
        "hoosfield_unmanured",
        "hoosfield_fym_annual",
        "hoosfield_fym_1852_1871",
        "highfield_bare_fallow",
    ):
        scenario = sample(name)
        found = rc.fit(
            scenario, rc.read_measurements(scenario.measured), plant_input="fallow" not in name, start=True
        )
        before, after = (
            [f"{s.bias:+z.2f}", f"{s.rmse:.2f}", f"{s.efficiency:.2f}"]
            for s in (found.before[0].statistics, found.after[0].statistics)
        )
        fitted = {each.name: f"{each.value:.2f} ± {each.standard_error:.2f}" for each in found.estimates}
        cells = [scenario.title, *before, fitted.get("input_factor", ""), fitted["start_total_t_ha"], *after]
        lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines)


def table_of_broadbalk():
    lines = ["| | Plant factor | Manure factor | Plots | n | Bias | RMSE | EF |", "|---" * 8 + "|"]
    entered = rc.read_experiment(ROOT / "sample_files/experiment/broadbalk.toml")
    names = ["plant_factor", "manure_factor"]
    for title, experiment in (("As entered", entered), ("Calibrated", rc.calibrate(entered, names))):
        fitted, table = experiment.fitted, rc.run_experiment(experiment).statistics
        first = [
            f"{fitted.values[n]:.2f} ± {fitted.standard_errors[n]:.2f}" if fitted else "1" for n in names
        ]
        first.insert(0, title)
        for row in table[table["group"].isin(["treatment", "calibration"])].itertuples():
            name = {"": "Nil and FYM"}.get(row.name, row.name)
            cells = [
                *first,
                name,
                str(row.n),
                f"{row.bias:+z.2f}",
                f"{row.rmse:.2f}",
                f"{row.efficiency:.2f}",
            ]
            lines.append(f"| {' | '.join(cells)} |")
            first = [""] * 3
    return "\n".join(lines)


def table_of_century():
    lines = [
        "| Productivity | Plots | n | Bias | RMSE | EF | Yield, modelled | Yield, recorded |",
        "|---" * 8 + "|",
    ]
    entered = rc.read_experiment(ROOT / "sample_files/experiment/broadbalk.toml")
    entered = replace(entered, options=replace(entered.options, model="century-full"))
    plots = calibration_scenarios(entered)
    factors = rc.fit_productivity(plots).factors
    fitted = replace(entered, options=with_productivity(plots[0], factors).options)
    for title, experiment in (
        ("The library's", entered),
        (f"Fitted: × {factors['Winter wheat']:.2f}", fitted),
    ):
        result = rc.run_experiment(experiment)
        rows = result.statistics[result.statistics["group"] == "treatment"].set_index("name")
        for run in result.runs:
            row, yields = rows.loc[run.plot.treatment], rc.run(result.scenario(run.plot.name)).century.yields
            cells = [
                title,
                run.plot.treatment,
                str(row["n"]),
                f"{row['bias']:+z.2f}",
                f"{row['rmse']:.2f}",
                f"{row['efficiency']:.2f}",
            ]
            cells += [f"{yields[name].mean():.2f}" for name in ("modelled_t_ha", "recorded_t_ha")]
            lines.append(f"| {' | '.join(cells)} |")
            title = ""
    return "\n".join(lines)


def with_fits(text):
    tables = {"fits": table_of_fits, "broadbalk": table_of_broadbalk, "century": table_of_century}
    return re.sub(
        r"(<!-- (\w+) -->\n).*(<!-- /\2 -->)",
        lambda match: f"{match[1]}\n{tables[match[2]]()}\n\n{match[3]}",
        text,
        flags=re.DOTALL,
    )


def picture_of_download(dialog):
    fill(dialog, {"Coordinates": "51.81, -0.36"})
    QTest.qWait(300)
    dialog.grab().save(str(ROOT / "docs/pictures/download.png"))
    press(dialog, "Cancel")


def screens(user, root):
    """Each picture's name, with its window ready and the size to give it."""
    main = user.start(root)
    menu(main, "Light")
    main.overview._where.setText(r"Your files are kept in this workspace: Documents\RothC workspace")
    yield "main", main, 1100, 620
    user.will(picture_of_download)
    menu(main, "Download weather")
    press(main, "Example: Hoosfield")
    graph = user.window("GraphWindow")
    yield "graph", graph, 1100, 600
    press(graph, "Calibrate")
    press(graph, "Fit the starting carbon")
    press(graph, "Fit")
    yield "calibrate", graph, 1200, 660
    press(graph, "Uncertainty")
    fill(graph, {"Result": "Hoosfield, manure every", "Baseline": "hoosfield_unmanured"})
    press(graph, "Find the band")
    yield "uncertainty", graph, 1200, 660
    yield "weather", user.open("weather/rothamsted.dat"), 1000, 580
    yield "wizard", (wizard := user.open("scenario/hoosfield_fym_annual.toml")), 1040, 600
    keys(wizard, "3")
    yield "review", wizard, 1040, 600
    keys(main, "RP")
    fill(
        inverse := user.window("InverseDialog"),
        {
            "Weather": "rothamsted",
            "Land management": "hoosfield_eq",
            "Total carbon": 33.8,
            "Year sampled": 1852,
        },
    )
    press(inverse, "Run")
    yield "inverse", inverse, 1080, 520
    menu(main, "Many sites")
    fill(
        batch := user.window("BatchDialog"),
        {"Baseline": "hoosfield_unmanured", "Table of sites": "sites/example_fields.csv"},
    )
    press(batch, "Run")
    batch.table.selectRow(3)
    yield "batch", batch, 1140, 640
    rows = [
        f"{year};{m + 1};{TEMPERATURE[m] + 4:.1f};{TEMPERATURE[m] - 4:.1f};{RAIN[m]};4"
        for year in (2023, 2024)
        for m in range(12)
    ]
    (root / "example.csv").write_text("\n".join(["Year;Month;Tmax;Tmin;Rainfall (mm);Wind", *rows]))
    main.open_path(root / "example.csv")
    fill(importer := user.window("Importer"), {"Latitude": 51.8, "Clay": 23, "Sampling depth": 23})
    QTest.qWait(500)
    yield "import", importer, 1120, 660
    menu(main, "Quick start")
    field = {
        "Name of the field": "Top field",
        "Weather": "rothamsted",
        "Measured carbon": 45,
        "Year sampled": 2025,
    }
    fill(
        quick := user.window("QuickStart"),
        field | {"Present management": "barley_unmanured", "Add manure": 3, "once every": 3},
    )
    yield "quick_start", quick, 720, 660
    press(quick, "Show the graph")
    yield "compare", graph, 1200, 660
    yield "history", user.open("history/broadbalk_records.csv"), 1200, 660
    yield "experiment", (experiment := user.open("experiment/broadbalk.toml")), 1200, 680
    menu(experiment, "Figure of the treatments")
    fill(figure := user.window("FigureWindow"), {"Kind": "Stacked"})
    press(figure, "Two columns, 190 mm")
    yield "figure", figure, 1100, 540
    main.island()
    (island := user.window("MapWindow")).results.chart.choose(-39.62, 40.7)
    island.banner.say()
    yield "map", island, 1100, 620


def main():
    VALIDATION.write_text(with_fits(VALIDATION.read_text(encoding="utf-8")), encoding="utf-8")
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    QApplication([]).setFont(QFont("DejaVu Sans", 9))
    (ROOT / "docs/pictures").mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        user = User(Path(folder))
        for name, window, width, height in screens(
            user, rc.write_samples(Path(folder) / "RothC workspace").root
        ):
            window.resize(width, height)
            QTest.qWait(300)
            pause(window)
            window.grab().save(str(ROOT / f"docs/pictures/{name}.png"))
        user.quit()
        assert not user.surprises


if __name__ == "__main__":
    main()
