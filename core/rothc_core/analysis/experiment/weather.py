"""An experiment's weather: at its start, through its record, and after it."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...inputs.experiment import Experiment, Projection
from ...inputs.notices import Kind, Notice
from ...inputs.problems import InputError, span_text
from ...inputs.questions import Question
from ...inputs.weather import Weather
from ..weather_years import RECENT_YEARS, by_year, continued, mean_of, remade, with_trend, years_of

NORMAL_YEARS = 30
_FEWEST_EARLIER_YEARS = 10


def normal_years(weather: Weather, first_year: int) -> range:
    """The years whose mean weather holds at the start: those before it, or the first if there are too few."""
    recorded = years_of(weather)
    earlier = recorded[: max(0, first_year - recorded.start)][-NORMAL_YEARS:]
    return earlier if len(earlier) >= _FEWEST_EARLIER_YEARS else recorded[:NORMAL_YEARS]


def covering(experiment: Experiment, years: range) -> tuple[Weather, list[Notice]]:
    """The weather, with the means of its nearest years for any of these that it lacks."""
    weather = experiment.weather
    recorded = years_of(weather)
    ends = {
        range(years.start, recorded.start): recorded[:NORMAL_YEARS],
        range(recorded.stop, years.stop): recorded[-NORMAL_YEARS:],
    }
    lacking = {gap: source for gap, source in ends.items() if gap and recorded}
    if not lacking:
        return weather, []
    if experiment.missing_weather is None:
        raise Question(
            f"The run needs years that {weather.name} lacks: "
            f"{' and '.join(map(span_text, lacking))}. Fill those years in, choose other weather, or run "
            "fewer years.",
            "missing_weather",
        )
    parts = {recorded.start: by_year(weather, range(len(recorded)))}
    parts |= {gap.start: by_year(mean_of(weather, source), [0] * len(gap)) for gap, source in lacking.items()}
    values = np.concatenate([parts[first] for first in sorted(parts)], axis=1)
    filled = "; ".join(
        f"{span_text(gap)} has the monthly means of {span_text(source)}" for gap, source in lacking.items()
    )
    notice = Kind.MISSING.warning(f"{weather.name} lacks years: {filled}.", "filled_weather")
    return remade(weather, values, min(parts), "Weather, filled in"), [notice]


def projected(weather: Weather, projection: Projection, coming: range) -> tuple[Weather, str]:
    """The weather of the coming years, and what it is in words."""
    recorded = years_of(weather)
    if own := projection.weather:
        if (has := years_of(own)) and not (coming[0] in has and coming[-1] in has):
            raise InputError(
                f"The projection runs {span_text(coming)}, but {own.name} covers {span_text(has)}. Project "
                "fewer years, or choose other weather."
            )
        later, words = replace(own, soil=weather.soil), f"that of {own.name}"
    elif recorded:
        recent = recorded[: max(1, coming.start - recorded.start)][-RECENT_YEARS:]
        later, words = continued(weather, recent, coming, projection.future_weather)
        words = f"the {words}"
    else:
        later, words = weather, "as before"
    if projection.trend:
        later = with_trend(later, coming, projection.trend, coming.start)
        words += f", with {projection.trend}; evaporation and plant growth do not follow that trend"
    return later, words
