from ._version import __version__
from .analysis.calibration import Fit, fit
from .analysis.changes import Change, what_if
from .analysis.climate import WeatherRecord
from .analysis.comparison import Comparison, compare, compare_models, fao_scenarios
from .analysis.estimates import Estimate
from .analysis.farm import carbon_stock, crop_carbon, manure_carbon
from .analysis.inverse import InverseResult, inverse
from .analysis.statistics import Evaluation, Statistics, evaluate
from .analysis.uncertainty import Ranges, Uncertainty, uncertainty
from .formats.management import read_management, write_management
from .formats.measured.file import read_measurements, write_measurements
from .formats.rothamsted.export import write_rothamsted_input
from .formats.scenario.file import read_scenario, write_scenario
from .formats.tables import ReadOptions
from .formats.weather.file import read_weather, read_weather_record, write_weather
from .inputs.atmosphere import RadiocarbonCurve
from .inputs.management import Management
from .inputs.measurements import Measurement, Measurements
from .inputs.notices import Kind, Notice
from .inputs.options import CenturySettings, CToolSettings, Options, RothCSettings
from .inputs.problems import InputError
from .inputs.scenario import Equilibrium, Override, Period, Pools, Scenario, SplitTotal
from .inputs.weather import Soil, Weather
from .models.result import Result, run
from .output.batch import BatchResult, run_batch
from .workspace.folders import Workspace, write_samples

__all__ = [
    "BatchResult",
    "CToolSettings",
    "CenturySettings",
    "Change",
    "Comparison",
    "Equilibrium",
    "Estimate",
    "Evaluation",
    "Fit",
    "InputError",
    "InverseResult",
    "Kind",
    "Management",
    "Measurement",
    "Measurements",
    "Notice",
    "Options",
    "Override",
    "Period",
    "Pools",
    "RadiocarbonCurve",
    "Ranges",
    "ReadOptions",
    "Result",
    "RothCSettings",
    "Scenario",
    "Soil",
    "SplitTotal",
    "Statistics",
    "Uncertainty",
    "Weather",
    "WeatherRecord",
    "Workspace",
    "__version__",
    "carbon_stock",
    "compare",
    "compare_models",
    "crop_carbon",
    "evaluate",
    "fao_scenarios",
    "fit",
    "inverse",
    "manure_carbon",
    "read_management",
    "read_measurements",
    "read_scenario",
    "read_weather",
    "read_weather_record",
    "run",
    "run_batch",
    "uncertainty",
    "what_if",
    "write_management",
    "write_measurements",
    "write_rothamsted_input",
    "write_samples",
    "write_scenario",
    "write_weather",
]
