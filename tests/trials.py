"""A made-up trial whose samples come from known factors, by way of ordinary scenarios."""

from dataclasses import replace

import numpy as np

import rothc_core as rc
from rothc_core.inputs.experiment import Experiment
from rothc_core.inputs.history import Entry, History
from rothc_core.inputs.measurements import Core, Layer, Names, SoilSamples
from support import REFERENCE, changing_weather, management

FIRST_YEAR = 1980
#: Plant input relative to the least, and manure in t C/ha a year.
TREATMENTS = {"Nil": (1, 0), "NPK": (2, 0), "FYM": (1.5, 3), "Both": (2.5, 1.5)}


def plots(count, years):
    """Each plot's treatment, starting stock, clay and years of management. Seeded."""
    random, made = np.random.default_rng(2), {}
    for number in range(count):
        treatment = list(TREATMENTS)[number % 4]
        plant, manure = TREATMENTS[treatment]
        lands = []
        for _ in range(years):
            first, total = random.integers(1, 5), plant * random.uniform(0.7, 1.3)
            growing = [total / 5 * (first <= month < first + 5) for month in range(12)]
            lands.append(management(growing, fym_t_ha=[0, manure * random.integers(2) * 2] + [0] * 10))
        made[f"P{number + 1}"] = (treatment, 35.0 + number % 7, 15.0 + number % 5 * 4, lands)
    return made


def by_hand(
    weather, plot, plant_factor=1, manure_factor=1, rate_factor=1, dpm_rpm_ratio=1.44, model="rothc", iom=None
):
    """The scenario that a plot should amount to, made without any of the experiment's code."""
    _, stock, clay, lands = plot
    site = replace(weather, soil=rc.Soil(clay, 23))
    before = {
        name: np.reshape(getattr(site, name), (-1, 12))[:30].mean(axis=0)
        for name in ("temperature_c", "rain_mm", "evaporation_mm")
    }
    rates = zip(("dpm", "rpm", "bio", "hum"), (10, 0.3, 0.66, 0.02), strict=True)
    return rc.Scenario(
        first_year=FIRST_YEAR,
        start=rc.Equilibrium(
            weather=replace(site, first_year=None, **before),
            management=management(lands[0].plant_t_ha),
            total_t_ha=stock,
            iom_t_ha=iom,
            scale_periods=False,
            dpm_rpm_ratio=dpm_rpm_ratio,
        ),
        periods=[
            rc.Period(
                years=len(lands),
                weather=site,
                management=lands,
                plant_factor=plant_factor,
                manure_factor=manure_factor,
                dpm_rpm_ratio=dpm_rpm_ratio,
            )
        ],
        options=rc.Options(
            model=model, rothc=rc.RothCSettings(**{f"k_{p}_per_year": k * rate_factor for p, k in rates})
        ),
    )


def core(plot, year, total, month=12, treatment="", clay=None):
    layer = Layer(0, 23, total, np.nan, np.nan, np.nan)
    return Core(year, month, "", f"{plot} {year}", (layer,), Names(plot, treatment), clay_percent=clay)


def experiment(count=8, years=20, noise=0.0, **truth):
    """With samples at the start, and in September of every fourth year."""
    weather, made, random = changing_weather(30 + years), plots(count, years), np.random.default_rng(3)
    entries, cores = [], []
    for name, plot in made.items():
        treatment, stock, clay, lands = plot
        entries += [
            Entry(
                plot=name,
                treatment=treatment,
                year=year,
                month=month + 1,
                **{column: values[month] for column, values in land.columns().items()},
            )
            for year, land in enumerate(lands, FIRST_YEAR)
            for month in range(12)
        ]
        totals = rc.run(by_hand(weather, plot, **truth)).monthly["total_t_ha"]
        cores.append(core(name, FIRST_YEAR - 1, stock, clay=clay))
        cores += [
            core(name, FIRST_YEAR + n, totals[12 * n + 9] + noise * random.normal(), 9)
            for n in range(3, years, 4)
        ]
    return Experiment(
        history=History(entries=entries, description="records"),
        samples=SoilSamples(cores=cores, description="samples"),
        weather=weather,
    )


def write_sheets(made, folder):
    rc.write_history(made.history, folder / "records.csv")
    rc.write_weather(made.weather, folder / "weather.csv")
    cells = [
        (c.names.plot, c.year, c.month, c.layers[0].total_t_ha, c.clay_percent or "")
        for c in made.samples.cores
    ]
    rows = [",".join(map(str, row)) + "\n" for row in cells]
    (folder / "lab.csv").write_text("".join(["plot,year,month,total_t_ha,clay_percent\n", *rows]))


def write_askov_weather(path):
    """Askov's own temperatures. Its authors give no rain, so that is made up."""
    temperatures = (REFERENCE / "experiments/askov/temp_ask.txt").read_text().split()
    rain = [80, 55, 60, 45, 55, 70, 80, 90, 95, 105, 100, 85]
    rows = (f"{1951 + n // 12},{n % 12 + 1},{value},{rain[n % 12]}\n" for n, value in enumerate(temperatures))
    path.write_text("".join(["Year,Month,Temperature (C),Rain (mm)\n", *rows]))
