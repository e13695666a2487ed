"""The readable report of a run: everything that went in, and what came out."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Iterator, Sequence

import pandas as pd

from ..._version import __version__
from ...analysis.items import ITEMS
from ...analysis.statistics import DEFINITIONS, Evaluation
from ...inputs.glossary import FIELDS, MONTHS
from ...inputs.management import Management
from ...inputs.notices import Notice, unique
from ...inputs.scenario import Scenario
from ...inputs.series import ManagementSeries
from ...inputs.weather import Weather
from ...models import radiocarbon
from ...models.result import Result, model_label
from ...models.simulation import MODELS
from .settings import model_options, site_facts, stages, weather_in_use, work_words

WIDTH = 100
_SHORT_LABELS = {
    "co2_t_ha": "CO2",
    "age_years": "Age",
    "extrapolated_t_ha": "Extrapolated",
    "n2o_n_tier1_kg_ha_yr": "N2O-N (Tier 1)",
}
_SHORT_MONTHS = [month[:3] for month in MONTHS]


def _wrapped(text: str) -> list[str]:
    return textwrap.wrap(text, WIDTH, subsequent_indent="    ")


def _section(title: str, lines: Iterable[str]) -> list[str]:
    body = list(lines)
    return ["", title, "-" * len(title), *body] if body else []


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> list[str]:
    """Right-aligned columns; a header may have a second line after a newline."""
    heads = [[*cell.split("\n"), ""] for cell in header]
    cells = [[head[0] for head in heads], [head[1] for head in heads], *rows]
    widths = [max(len(row[index]) for row in cells) for index in range(len(header))]
    return ["  ".join(map(str.rjust, row, widths)).rstrip() for row in cells if any(row)]


def state_table(result: Result, row: int) -> list[str]:
    """Each pool and the total in one row of a result, with radiocarbon where the model has it."""
    state, details = result.monthly.iloc[row], result.details.iloc[row]
    kind = MODELS[result.scenario.options.model]
    ages = {f"{pool}_t_ha": details.get(f"{pool}_age_years") for pool in kind.pools}
    ages |= {"iom_t_ha": radiocarbon.IOM_AGE_YEARS} if kind.has_iom else {}
    ages["total_t_ha"] = state.get("age_years")
    rows = [
        [ITEMS[name].label, f"{state[name]:.4f}"]
        + ([f"{age:.2f}", f"{radiocarbon.delta14c_permil(age):z.2f}"] if kind.has_iom else [])
        for name, age in ages.items()
    ]
    young = kind.has_iom and min(ages.values()) < -0.005
    table = _table(["", "Carbon\nt C/ha", "Age\nyears", "Δ14C\n‰"][: len(rows[0])], rows)
    return [*table, "A negative age means radiocarbon from the bomb tests."] if young else table


def _timeline(result: Result) -> Iterator[str]:
    for when, weather, management, said in stages(result):
        files = [
            f"{kind} {name}" for kind, name in (("weather", weather), ("management", management)) if name
        ]
        yield from _wrapped(f"{when}: {'; '.join([*files, *said])}")


def _options(scenario: Scenario) -> Iterator[str]:
    for line in model_options(scenario):
        yield from _wrapped(line)


def _weather(weather: Weather, scenario: Scenario) -> Iterator[str]:
    for line in (weather.description, *site_facts(weather, scenario.options.model)):
        yield from _wrapped(line)
    used = weather_in_use(weather, scenario.options.model)
    if weather.first_year is None:
        columns = [[f"{value:.6g}" for value in values] for values in used.values()]
        yield from _table(
            ["", *(f"{FIELDS[name].label}\n{FIELDS[name].unit}" for name in used)],
            zip(_SHORT_MONTHS, *columns, strict=True),
        )
        return
    for name, column in used.items():
        values = [f"{value:.5g}" for value in column]
        yield FIELDS[name].heading
        yield from _table(
            ["", *_SHORT_MONTHS],
            ([str(weather.first_year + n), *values[12 * n : 12 * n + 12]] for n in range(weather.years)),
        )


def _management(management: Management) -> Iterator[str]:
    yield from _wrapped(management.description)
    columns = list(management.columns().items())
    for first in range(0, len(columns), 5):
        part = columns[first : first + 5]
        cells = [
            [("covered" if v else "bare") if name == "covered" else f"{v:.6g}" for v in values]
            for name, values in part
        ]
        yield from _table(
            ["", *(f"{FIELDS[name].label}\n{FIELDS[name].unit}" for name, _ in part)],
            zip(_SHORT_MONTHS, *cells, strict=True),
        )


def _series(series: ManagementSeries) -> Iterator[str]:
    yield from _wrapped(series.description)
    for name in dict.fromkeys(name for year in series.years for name in year.columns()):
        rows = (
            [str(year), *(f"{value:.5g}" for value in getattr(management, name))]
            for year, management in enumerate(series.years, series.first_year)
            if getattr(management, name)
        )
        yield FIELDS[name].heading
        yield from _table(["", *_SHORT_MONTHS], rows)


def _work(land: Management | ManagementSeries) -> Iterator[str]:
    """A diary as the whole of CENTURY reads it."""
    years = [(land.name, land)] if isinstance(land, Management) else enumerate(land.years, land.first_year)
    before = None
    for year, management in years:
        yield from _wrapped(f"{year}: {work_words(management, before)}")
        before = management


def _yields(yields: pd.DataFrame) -> list[str]:
    rows = [
        [f"{each.year}-{each.month:02d}", each.crop, f"{each.recorded_t_ha:.2f}", f"{each.modelled_t_ha:.2f}"]
        for each in yields.itertuples()
    ]
    return _table(["Month", "Crop", "Recorded\nt/ha", "Modelled\nt/ha"], rows) if rows else []


def _factors(result: Result) -> Iterator[list[str]]:
    """The deficits and rate factors of the equilibrium, and of the first year of each kind of period."""
    names = [name for name in result.details if name in ITEMS] or list(result.equilibrium_details)
    years = {"at equilibrium": {name: values[:12] for name, values in result.equilibrium_details.items()}}
    seen = set[tuple[int, int]]()
    for first, period in result.scenario.timeline():
        if (key := (id(period.weather), id(period.rotation[0]))) not in seen and len(seen) < 10:
            seen.add(key)
            row = 1 + 12 * (first - result.scenario.first_year)
            years[f"in {first}"] = {name: result.details[name].to_numpy()[row : row + 12] for name in names}
    for when, details in years.items():
        if details:
            header = [
                "",
                *(
                    f"{ITEMS[name].label}\n{ITEMS[name].unit.removesuffix(' a month')}".replace(
                        " factor\n", "\nfactor"
                    )
                    for name in names
                ),
            ]
            cells = [
                [f"{value:z.{2 if name == 'deficit_mm' else 4}f}" for value in details[name]]
                for name in names
            ]
            yield _section(
                f"Inputs and rate factors {when}", _table(header, zip(_SHORT_MONTHS, *cells, strict=True))
            )


def statistics_lines(evaluation: Evaluation) -> list[str]:
    """Each statistic with its definition."""
    texts = evaluation.statistics.texts(ITEMS[evaluation.item].unit)
    return [f"{name:<7}{text:>15}   {DEFINITIONS[name]}" for name, text in texts.items()]


def _evaluation(evaluation: Evaluation) -> list[str]:
    item = ITEMS[evaluation.item]
    rows = (
        [
            f"{p.year}-{p.month:02d}",
            f"{p.measured:.10g}",
            f"{p.error:g}".replace("nan", ""),
            f"{p.modelled:.3f}",
            f"{p.residual:+.3f}",
        ]
        for p in evaluation.pairs.itertuples()
    )
    header = ["Month", *(f"{name}\n{item.unit}" for name in ("Measured", "Error", "Modelled", "Residual"))]
    return _section(
        f"Fit to measurements: {item.label}", [*statistics_lines(evaluation), "", *_table(header, rows)]
    )


def _course(result: Result) -> list[str]:
    table = result.monthly[result.reported()]
    names = [name for name in table if name in ITEMS]
    names = (
        names
        if len(names) < 10
        else [
            name
            for name in names
            if name.split("_")[0]
            in ("total", "subsoil", "co2", "delta14c", "extrapolated", "production", "grain", "n2o")
        ]
    )
    header = [
        "Year",
        "Month",
        *(f"{_SHORT_LABELS.get(name, ITEMS[name].label)}\n{ITEMS[name].unit}" for name in names),
    ]
    columns = [
        [f"{value:z.{4 if name.endswith('t_ha') else 2}f}".replace("nan", "") for value in table[name]]
        for name in names
    ]
    return _table(header, zip(map(str, table["year"]), map(str, table["month"]), *columns, strict=True))


def report_text(
    result: Result,
    evaluations: Sequence[Evaluation] = (),
    notices: Sequence[Notice] = (),
) -> str:
    """A plain-text report from which the run could be repeated."""
    scenario = result.scenario
    lines = [
        *_wrapped(scenario.title),
        "",
        f"RothC Desktop {__version__}, an independent implementation. Model: {model_label(scenario)}.",
    ]
    lines += [f"Scenario file: {scenario.path.name}"] if scenario.path else []
    lines += _wrapped(f"Start: {result.start_method}.")
    everything = unique(
        [*result.notices, *notices, *(notice for each in evaluations for notice in each.notices)]
    )
    lines += _section("Notices", (line for notice in everything for line in _wrapped(str(notice))))
    lines += _section(f"Starting state, December {scenario.first_year - 1}", state_table(result, 0))
    if scenario.years:
        change = (
            f"Mean change: {result.change_t_ha_yr:+.4f} t C/ha a year. Lost as CO2: "
            f"{result.monthly['co2_t_ha'].iloc[-1]:.4f} t C/ha."
        )
        lines += _section(f"Final state, December {scenario.last_year}", [*state_table(result, -1), change])
    for evaluation in evaluations:
        lines += _evaluation(evaluation)
    lines += _section("Scenario", _timeline(result)) + _section("Options", _options(scenario))
    for weather in scenario.weathers():
        lines += _section(f"Weather: {weather.name}", _weather(weather, scenario))
    for land in scenario.management_inputs():
        body = _management(land) if isinstance(land, Management) else _series(land)
        if result.century:
            body = _work(land)
        lines += _section(f"Land management: {land.name}", body)
    if result.century:
        lines += _section("Yields, as dry matter", _yields(result.century.yields))
    else:
        lines += [line for section in _factors(result) for line in section]
    return "\n".join(lines + _section("Results", _course(result))) + "\n"
