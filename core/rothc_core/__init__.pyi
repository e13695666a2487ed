from ._version import __version__
from .analysis.calibration import Fit, fit
from .analysis.changes import Change, what_if
from .analysis.climate import WeatherRecord
from .analysis.comparison import Comparison, compare, compare_models, fao_scenarios
from .analysis.estimates import Estimate
from .analysis.experiment.calibration import calibrate
from .analysis.experiment.result import ExperimentResult, run_experiment
from .analysis.farm import carbon_stock, crop_carbon, manure_carbon
from .analysis.history.carbon import history_carbon
from .analysis.inverse import InverseResult, inverse
from .analysis.productivity import ProductivityFit, fit_productivity
from .analysis.replicates import Stocks, soil_stocks
from .analysis.statistics import Evaluation, Statistics, evaluate
from .analysis.uncertainty import Ranges, Uncertainty, uncertainty
from .formats.experiment.file import read_experiment
from .formats.history.file import read_history, write_history
from .formats.management import read_management, write_management
from .formats.measured.file import read_measurements, write_measurements
from .formats.measured.samples import read_samples
from .formats.rothamsted.export import write_rothamsted_input
from .formats.scenario.file import read_scenario, write_scenario
from .formats.tables import ReadOptions
from .formats.weather.file import read_weather, read_weather_record, write_weather
from .inputs.atmosphere import RadiocarbonCurve
from .inputs.experiment import Experiment, Fitted, Plot, Projection
from .inputs.history import Assumptions, Entry, History
from .inputs.management import Management
from .inputs.measurements import Measurement, Measurements, SoilSamples
from .inputs.notices import Kind, Notice
from .inputs.options import CenturySettings, CToolSettings, FullCenturySettings, Options, RothCSettings
from .inputs.problems import InputError
from .inputs.scenario import Equilibrium, Override, Period, Pools, Scenario, SplitTotal
from .inputs.series import ManagementSeries
from .inputs.trend import Trend
from .inputs.weather import Soil, Weather
from .models.result import Result, run
from .output.batch import BatchResult, run_batch
from .workspace.folders import Workspace, write_samples

__all__ = [
    "Assumptions",
    "BatchResult",
    "CToolSettings",
    "CenturySettings",
    "Change",
    "Comparison",
    "Entry",
    "Equilibrium",
    "Estimate",
    "Evaluation",
    "Experiment",
    "ExperimentResult",
    "Fit",
    "Fitted",
    "FullCenturySettings",
    "History",
    "InputError",
    "InverseResult",
    "Kind",
    "Management",
    "ManagementSeries",
    "Measurement",
    "Measurements",
    "Notice",
    "Options",
    "Override",
    "Period",
    "Plot",
    "Pools",
    "ProductivityFit",
    "Projection",
    "RadiocarbonCurve",
    "Ranges",
    "ReadOptions",
    "Result",
    "RothCSettings",
    "Scenario",
    "Soil",
    "SoilSamples",
    "SplitTotal",
    "Statistics",
    "Stocks",
    "Trend",
    "Uncertainty",
    "Weather",
    "WeatherRecord",
    "Workspace",
    "__version__",
    "calibrate",
    "carbon_stock",
    "compare",
    "compare_models",
    "crop_carbon",
    "evaluate",
    "fao_scenarios",
    "fit",
    "fit_productivity",
    "history_carbon",
    "inverse",
    "manure_carbon",
    "read_experiment",
    "read_history",
    "read_management",
    "read_measurements",
    "read_samples",
    "read_scenario",
    "read_weather",
    "read_weather_record",
    "run",
    "run_batch",
    "run_experiment",
    "soil_stocks",
    "uncertainty",
    "what_if",
    "write_history",
    "write_management",
    "write_measurements",
    "write_rothamsted_input",
    "write_samples",
    "write_scenario",
    "write_weather",
]
