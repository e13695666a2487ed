"""RothC-26.3 and its comparison models, without Qt.

The names in `__all__` are the public API and stay compatible from release to release. Submodules are
internal. Each name is imported on first use, so that importing the package costs nothing.
`__init__.pyi` lists the same names for editors and type checkers.
"""

from __future__ import annotations

from importlib import import_module
from typing import Any

from ._version import __version__

_PUBLIC = {
    "inputs.problems": ["InputError"],
    "inputs.notices": ["Kind", "Notice"],
    "inputs.weather": ["Soil", "Weather"],
    "inputs.management": ["Management"],
    "inputs.measurements": ["Measurement", "Measurements", "SoilSamples"],
    "inputs.atmosphere": ["RadiocarbonCurve"],
    "inputs.options": ["CToolSettings", "CenturySettings", "FullCenturySettings", "Options", "RothCSettings"],
    "inputs.scenario": ["Equilibrium", "Override", "Period", "Pools", "Scenario", "SplitTotal"],
    "models.result": ["Result", "run"],
    "analysis.inverse": ["InverseResult", "inverse"],
    "analysis.statistics": ["Evaluation", "Statistics", "evaluate"],
    "analysis.estimates": ["Estimate"],
    "analysis.calibration": ["Fit", "fit"],
    "analysis.productivity": ["ProductivityFit", "fit_productivity"],
    "analysis.changes": ["Change", "what_if"],
    "analysis.comparison": ["Comparison", "compare", "compare_models", "fao_scenarios"],
    "analysis.uncertainty": ["Ranges", "Uncertainty", "uncertainty"],
    "analysis.farm": ["carbon_stock", "crop_carbon", "manure_carbon"],
    "analysis.climate": ["WeatherRecord"],
    "formats.tables": ["ReadOptions"],
    "formats.weather.file": ["read_weather", "read_weather_record", "write_weather"],
    "formats.management": ["read_management", "write_management"],
    "formats.measured.file": ["read_measurements", "write_measurements"],
    "formats.scenario.file": ["read_scenario", "write_scenario"],
    "formats.rothamsted.export": ["write_rothamsted_input"],
    "inputs.series": ["ManagementSeries"],
    "inputs.history": ["Assumptions", "Entry", "History"],
    "inputs.trend": ["Trend"],
    "inputs.experiment": ["Experiment", "Fitted", "Plot", "Projection"],
    "analysis.history.carbon": ["history_carbon"],
    "analysis.replicates": ["Stocks", "soil_stocks"],
    "analysis.experiment.result": ["ExperimentResult", "run_experiment"],
    "analysis.experiment.calibration": ["calibrate"],
    "formats.history.file": ["read_history", "write_history"],
    "formats.measured.samples": ["read_samples"],
    "formats.experiment.file": ["read_experiment"],
    "output.batch": ["BatchResult", "run_batch"],
    "workspace.folders": ["Workspace", "write_samples"],
}
_HOMES = {name: module for module, names in _PUBLIC.items() for name in names}
__all__ = ["__version__", *_HOMES]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted(__all__)
