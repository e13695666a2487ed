"""The flags that stand for named values, and the cure that an error is given in terms of them."""

from __future__ import annotations

from ..inputs.problems import InputError

#: The flag that answers each of the ReadOptions, and what it takes.
READ_FLAGS = {
    "sheet": ("--sheet", "NAME", "the sheet of a workbook"),
    "table": ("--table", "N", "which of several tables, one above another"),
    "station": ("--station", "NAME", "which of several weather stations"),
    "encoding": ("--encoding", "NAME", "such as cp1251, for text that is not Unicode"),
    "decimal": ("--decimal", "point|comma", "the decimal mark"),
    "date_order": ("--date-order", "day-first|month-first", "how to read 01/02/2024"),
    "two_digit_years": ("--two-digit-years", "recent|1900s|2000s|as-written", "how to read Jan-20"),
    "numeric_dates": (
        "--numeric-dates",
        "spreadsheet|yyyymmdd|yymmdd|ddmmyyyy|mmddyyyy|yyyymm|yyyyddd|yyddd|days-1970|unix|unix-ms",
        "how to read a date such as 24031",
    ),
    "crop_year": ("--crop-year", "first|last|calendar", "which year names a season such as July to June"),
    "missing": ("--missing", "CODE", "a number that marks a missing value; may be repeated"),
    "evaporation": ("--evaporation", "pan|pet|ignore", "what an evaporation column holds"),
    "pet_method": ("--pet-method", "hargreaves|thornthwaite", "how to estimate PET"),
    "latitude_deg": ("--latitude", "DEG", "degrees north, to estimate PET"),
    "clay_percent": ("--clay", "PERCENT", "clay content"),
    "depth_cm": ("--depth", "CM", "sampling depth"),
    "iom_t_ha": ("--iom", "T_HA", "inert organic matter, t C/ha"),
    "sample_depth_cm": (
        "--sample-depth",
        "CM",
        "the depth of the measurements, where their file does not say",
    ),
    "bulk_density_g_cm3": ("--bulk-density", "G_CM3", "to turn measured carbon per cent into a stock"),
    "missing_density": ("--missing-density", "nearest|estimate", "what stands for a missing bulk density"),
    "across": ("--across", "plots|no", "whether columns of unknown names are plots"),
    "columns": ("--column", "HEADER=NAME", "what a column is; HEADER= ignores it"),
    "units": ("--unit", "NAME=UNIT", "a column's unit, as in rain_mm=inch"),
}
CHANGE_FLAGS = {
    "plant_factor": "--plant-factor",
    "manure_factor": "--manure-factor",
    "extra_fym_t_ha": "--extra-manure",
    "temperature_offset_c": "--warming",
    "rain_factor": "--rain-factor",
}
RANGE_FLAGS = {
    "carbon_range_percent": "--carbon-range",
    "clay_range_percent": "--clay-range",
    "plant_range_percent": "--plant-range",
    "manure_range_percent": "--manure-range",
    "rain_range_percent": "--rain-range",
    "evaporation_range_percent": "--evaporation-range",
    "temperature_range_c": "--temperature-range",
    "runs": "--runs",
    "seed": "--seed",
}
#: The flag that gives each of a field history's assumptions, and what it takes.
HISTORY_FLAGS = {
    "input_method": ("--method", "ctool|bolinder", "how carbon is worked out from yields (default ctool)"),
    "crop": ("--crop", "NAME", "the crop, where a row names none"),
    "sown": ("--sown", "1-12", "the month of sowing, where a row names no crop"),
    "harvested": ("--harvested", "1-12", "the month of harvest, likewise"),
    "dry_matter_percent": ("--dry-matter", "PERCENT", "of the yields"),
    "crop_dry_matter": ("--crop-dry-matter", "CROP=PERCENT", "of one crop's yields; may be repeated"),
    "missing_yield": (
        "--missing-yield",
        "mean|zero",
        "the mean for that crop on that plot, or a failed crop",
    ),
    "straw_fate": ("--straw", "removed|returned|usual", "the fate of the crop's own straw"),
    "straw_dry_matter_percent": ("--straw-dry-matter", "PERCENT", "of added straw"),
    "amendment": ("--amendment", "NAME", "the kind of manure, where a row names none"),
    "amendment_month": ("--amendment-month", "1-12", "when manure is spread (default 2)"),
    "autumn_manure": (
        "--autumn-manure",
        "after|before",
        "whether late manure follows its row's crop or came before it",
    ),
    "crop_names": ("--crop-name", "WRITTEN=KNOWN", "which of the library's crops a name means"),
    "amendment_names": ("--amendment-name", "WRITTEN=KNOWN", "likewise for an amendment"),
}
EXPERIMENT_FLAGS = {
    "first_year": ("--first-year", "Y", "the first year to run"),
    "last_year": ("--last-year", "Y", "the last"),
    "start_method": ("--start", "measured|total|equilibrium", "the kind of start (default measured)"),
    "control": ("--control", "TREATMENT", "what differences are from (default: the least input)"),
    "missing_weather": ("--missing-weather", "mean", "fill weather that is missing with long-term means"),
    "plant_factor": ("--plant-factor", "N", "multiplies the recorded plant input"),
    "manure_factor": ("--manure-factor", "N", "multiplies the recorded manure"),
    "rate_factor": ("--rate-factor", "N", "multiplies RothC's rate constants"),
    "dpm_rpm_ratio": ("--ratio", "R", "DPM/RPM ratio (default 1.44)"),
}
TREND_FLAGS = {
    "warming_per_decade_c": ("--warming-per-decade", "C", "a trend in temperature"),
    "rain_percent_per_decade": ("--rain-per-decade", "PERCENT", "a trend in rain"),
}
CARRYING_FLAGS = {
    "repeat_years": ("--repeat-years", "K", "carry on with the management of the last K years"),
    "future_weather": ("--future-weather", "means|repeated", "of the last 20 years, after the record"),
}
FIGURE_FLAGS = {
    "figure_kind": ("--kind", "time|pools|one_to_one|residuals|differences", "what it shows (default time)"),
    "panels": ("--panels", "automatic|one|treatment|result|model", "what has a panel of its own"),
    "panel_columns": ("--grid", "N", "of the grid of panels"),
    "figure_title": ("--title", "TEXT", "a title over the figure"),
    "carbon_unit": ("--carbon-unit", "t_ha|t_per_ha|mg_ha|kg_m2|g_m2", "the numbers are converted"),
    "colour_scale": ("--colours", "NAME", "of maps: viridis, cividis, YlOrBr, YlGn, BrBG or RdBu"),
    "width_mm": ("--width", "MM", "default 140, or as suits the panels"),
    "height_mm": ("--height", "MM", "default: follows the panels and the legend"),
    "dpi": ("--dpi", "N", "for PNG and TIFF (default 600)"),
    "font": ("--font", "NAME", "default Arial"),
    "font_size_pt": ("--font-size", "PT", "default 8"),
}
Flags = dict[str, tuple[str, str, str]]
_ANSWERS = EXPERIMENT_FLAGS | HISTORY_FLAGS | READ_FLAGS
_MOST_NAMED = 12


def layer_flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def cure(error: InputError) -> str:
    """For a question about a file, the flags that answer it; for a fault in a scenario, its key."""
    if not (option := getattr(error, "option", None)):
        return f" Its key is {error.key}." if error.key else ""
    choices, about = getattr(error, "choices", {}), getattr(error, "about", "")
    if option in ("crs", "variable"):  # of a map's layer
        return f" Settle it with --{option} {about}={'EPSG:CODE' if option == 'crs' else 'NAME'}."
    flag = _ANSWERS[option][0]
    if option == "sheet" and error.source:
        flag = f"--{error.source}-sheet"
    if option in ("sheet", "station"):
        answers = [f'{flag} "{name}"' for name in choices][:_MOST_NAMED]
    elif option == "units" and about:
        answers = [f'{flag} "{about}={unit}"' for unit in choices]
        if not 0 < len(answers) <= 4:
            answers = [f"{flag} {about}=UNIT, with one of: {', '.join(choices)}"]
    elif option in ("crop", "amendment", "crop_names", "amendment_names"):
        written = f"{about}=" if about else ""
        answers = [f'{flag} "{written}NAME", with one of: {", ".join(choices)}']
    elif getattr(error, "of_header", False):
        answers = [f'{flag} "{about}={name}"' for name in choices]
    elif option == "columns" and about:
        answers = [f'{flag} "{header}={about}"' for header in choices] or [f"{flag} HEADER={about}"]
    elif choices:
        answers = [f"{flag} {'|'.join(choices)}"]
    else:
        answers = [" ".join(_ANSWERS[name][:2]) for name in (option, *getattr(error, "also", ()))]
        answers = answers if option == "bulk_density_g_cm3" else [" ".join(answers)]
    return f" Settle it with {' or '.join(answers)}."


#: What the whole of CENTURY needs. It takes --latitude and --bulk-density too.
CENTURY_FLAGS: Flags = {
    "ph": ("--ph", "PH", "of the topsoil"),
    "sand_percent": ("--sand", "PERCENT", "of the topsoil"),
    "daily_range_c": ("--daily-range", "C", "of temperature, if the weather has no minima and maxima"),
    "land_before": ("--land-before", "history|grassland|arable", "what the pools are spun up under"),
}
