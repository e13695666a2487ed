"""What each further analysis adds to a graph: its series, what it found, and how."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import pandas as pd

from ..inputs.glossary import CARBON
from ..inputs.measurements import Measurements
from ..inputs.notices import Kind, Notice, of_runs
from ..inputs.scenario import Scenario
from ..inputs.trend import Trend
from ..models.result import Result, is_scaled, plant_factors_text, start_notice
from .calibration import Fit
from .changes import Change
from .comparison import FAO_GAINS_PERCENT, FAO_YEARS, Comparison, compare, unlike_notice
from .frames import frame_of
from .graph import Series
from .uncertainty import Ranges, Uncertainty

#: The columns of a comparison that are shown, and their headings.
GAINS = {
    "difference_t_ha": f"Gain ({CARBON})",
    "difference_t_ha_yr": f"Gain a year ({CARBON})",
    "difference_t_co2_ha": "Gain (t CO2/ha)",
}
_USUAL, _GREY = "Business as usual", 7


@dataclass(frozen=True)
class Overlay:
    series: Sequence[Series] = ()
    #: Whether the series take the place of those that are drawn.
    alone: bool = False
    findings: Sequence[str] = ()
    notices: Sequence[Notice] = ()
    #: The runs that it made, by the names that its series have for them.
    results: Mapping[str, Result] = field(default_factory=dict)
    #: What it found as a table, under a title.
    tables: Mapping[str, pd.DataFrame] = field(default_factory=dict)
    #: For a paper's methods. A key in braces cites a reference.
    method: str = ""
    #: Whether its runs are of what really happened, so that they can be tested against the measurements.
    is_tested: bool = False


def of_fit(found: Fit, style: int = 0) -> Overlay:
    result, title = found.result, found.result.scenario.title
    estimates = [each for estimate in found.estimates for each in estimate.overall or [estimate]]
    rows = [
        [each.label, each.value, each.standard_error, *(each.interval or (None, None)), each.unit]
        for each in estimates
    ]
    headings = ("Fitted", "Value", "Standard error", "95 % from", "95 % to", "Unit")
    return Overlay(
        [Series.of(title, result.monthly[result.reported()], each.item, style) for each in found.after],
        findings=[f"Fitted to the measurements. {each}." for each in estimates],
        notices=found.notices,
        results={title: result},
        tables={"Fitted values": frame_of(rows, headings)},
        is_tested=True,
        method="For the fitted run, these values were found by least squares, with the measurements "
        f"weighted by their errors where they had any: {'; '.join(map(str, estimates))}.",
    )


def of_what_if(
    original: Scenario,
    base: Result,
    changed: Result | None,
    change: Change,
    trend: Trend,
    from_year: int | None,
    styles: Sequence[int] = (0, 1),
) -> Overlay:
    """`base` is the original, carried on if need be."""
    results, findings, shown = dict[str, Result](), [], changed or base
    series = []
    if is_longer := base.scenario.years > original.years:
        results[name := f"{base.scenario.title}, carried on"] = base
        series.append(Series.of_result(base, styles[1], run=name))
    if changed:
        results[changed.scenario.title] = changed
        series.append(Series.of_result(changed, styles[0]))
        findings += [f"{changed.scenario.title}.", f"{compare(changed, base).summary('the unchanged run')}."]
    notices = [each for each in shown.notices if each.warning or each in base.scenario.notices]
    if change.temperature_offset_c or trend.warming_per_decade_c:
        notices.append(Kind.ASSUMPTION.note("Warming leaves evaporation and plant growth as they are."))
    if any(map(is_scaled, base.plant_factors)):
        factors = plant_factors_text(shown.scenario, shown.plant_factors)
        notices.insert(0, Kind.ASSUMPTION.note(f"Plant input, in all: {factors}.", "plant_factor"))
    changes = [*([str(change)] if change != Change() else []), *([str(trend)] if trend else [])]
    method = [f"The run was carried on to {base.scenario.last_year}."] if is_longer else []
    if changed:
        since = from_year or base.scenario.first_year
        method.append(f"A second run had these changes from {since}: {', and '.join(changes)}.")
    return Overlay(series, False, findings, notices, results, method=" ".join(method))


def of_comparison(found: Comparison, baseline: str, models: tuple[str, str], style: int = 0) -> Overlay:
    """`models` are the labels of the two runs' models, which their tables do not say."""
    return Overlay(
        [Series.of(f"Gain over {baseline}", found.table, "difference_t_ha", style)],
        findings=[f"{found.summary(baseline)}."],
        notices=[*found.notices, *unlike_notice(*models)],
    )


def of_fao(scenario: Scenario, runs: Sequence[Result]) -> Overlay:
    """`runs` are those of `fao_scenarios`."""
    usual, *more = runs
    last, results = usual.scenario.last_year, {_USUAL: usual}
    first = last - FAO_YEARS + 1

    def recent(table: pd.DataFrame) -> pd.DataFrame:
        return table.iloc[-FAO_YEARS - 1 :]

    series, rows = [Series.of(_USUAL, recent(usual.yearly), style=_GREY)], []
    for style, (gain, result) in enumerate(zip(FAO_GAINS_PERCENT, more, strict=True)):
        name, table = f"Plant input +{gain} %", recent(compare(result, usual).table)
        results[name] = result
        series += [
            Series.of(name, recent(result.yearly), style=style),
            Series.of(name, table, "difference_t_ha", style),
        ]
        rows.append([f"+{gain} %", *map(float, table.iloc[-1][list(GAINS)])])
    scope = (
        f"Projected from {scenario.title}, after FAO's GSOCseq. No compliance with any crediting standard "
        "is claimed."
    )
    return Overlay(
        series,
        True,
        [
            f"With plant input {row[0]} from {first}, the gain over business as usual by {last} is "
            f"{row[1]:.2f} {CARBON}."
            for row in rows
        ],
        [Kind.MODEL.note(scope), *start_notice(usual), *usual.notices],
        results,
        {f"Gain over business as usual, {first}-{last}": frame_of(rows, ("Input", *GAINS.values()))},
        f"Business as usual was projected for {first}-{last}, and compared with 5, 10 and 20 % more "
        "plant input {fao}.",
    )


def of_models(
    results: Mapping[str, Result], gains: Mapping[str, Comparison], measured: Measurements | None
) -> Overlay:
    """The results of `compare_models`, with those of `gains_by_model` if there is a baseline."""
    rows, series, findings = [], [], []
    notices = {name: [*start_notice(result), *result.notices] for name, result in results.items()}
    for style, (name, result) in enumerate(results.items()):
        start, end = map(float, result.monthly["total_t_ha"].iloc[[0, -1]])
        rows.append([name.replace(" soil organic matter", "").replace(" form", ""), start, end])
        series.append(Series.of_result(result, style, run=name))
    series[0] = replace(series[0], measured=measured)
    for style, (name, gain) in enumerate(gains.items()):
        rows[style].append(float(gain.table["difference_t_ha"].iloc[-1]))
        series.append(Series.of(name, gain.table, "difference_t_ha", style))
        findings.append(f"{name}. {gain.summary()}.")
        notices[name] += gain.notices
    findings.append("Each model stands for its own depth, so compare the trends more than the levels.")
    headings = ("Model", f"Start ({CARBON})", f"End ({CARBON})", f"Gain ({CARBON})")[: len(rows[0])]
    return Overlay(
        series,
        True,
        findings,
        of_runs(notices),
        results,
        {
            f"Total carbon by model{', and its gain over the baseline' if gains else ''}": frame_of(
                rows, headings
            )
        },
        "The run was repeated under the other models, with the same starting stock and the same inputs.",
        is_tested=True,
    )


def of_uncertainty(found: Uncertainty, ranges: Ranges, baseline: Scenario | None, style: int = 0) -> Overlay:
    outcome = "total" if baseline is None else "difference"
    headings = {"input": "Input", "low": f"At its lowest ({CARBON})", "high": f"At its highest ({CARBON})"}
    findings = [f"{line}." for line in found.summary()]
    method = (
        "Uncertainty from the inputs was found by Monte Carlo simulation "
        f"({ranges.for_scenario(found.result.scenario)}), as the middle 95 % of the runs."
    )
    if baseline:
        method += " The baseline had the same draws."
    return Overlay(
        [replace(series, style=style, run=f"{series.run}, {series.band_label}") for series in found.series()],
        findings=findings,
        notices=found.notices,
        tables={
            f"The final {outcome} with each input alone varied": found.sensitivity.rename(columns=headings)
        },
        method=method,
    )
