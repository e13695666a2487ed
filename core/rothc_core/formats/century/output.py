"""A run's results under CENTURY's own names, in g/m² and cm."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ...inputs.century.plants import Tree
from ...inputs.century.units import NITROGEN
from ...models.arrays import Array
from ...models.century_full import accounts as to
from ...models.century_full.course import Course

#: Each pool's carbon, and its nutrients with # for the nutrient's number.
_SOIL = {
    to.SURFACE_STRUCTURAL: ("strucc(1)", "struce(1,#)"),
    to.SOIL_STRUCTURAL: ("strucc(2)", "struce(2,#)"),
    to.SURFACE_METABOLIC: ("metabc(1)", "metabe(1,#)"),
    to.SOIL_METABOLIC: ("metabc(2)", "metabe(2,#)"),
    to.SURFACE_ACTIVE: ("som1c(1)", "som1e(1,#)"),
    to.SOIL_ACTIVE: ("som1c(2)", "som1e(2,#)"),
    to.SURFACE_SLOW: ("som2c(1)", "som2e(1,#)"),
    to.SOIL_SLOW: ("som2c(2)", "som2e(2,#)"),
    to.PASSIVE: ("som3c", "som3e(#)"),
}
_HERB = {
    to.SHOOTS: ("aglivc", "aglive(#)"),
    to.ROOTS: ("bglivc", "bglive(#)"),
    to.STANDING_DEAD: ("stdedc", "stdede(#)"),
}
_TREE = {
    to.LEAVES: ("rleavc", "rleave(#)"),
    to.FINE_ROOTS: ("frootc", "froote(#)"),
    to.BRANCHES: ("fbrchc", "fbrche(#)"),
    to.LARGE_WOOD: ("rlwodc", "rlwode(#)"),
    to.COARSE_ROOTS: ("crootc", "croote(#)"),
    to.DEAD_BRANCHES: ("wood1c", "wood1e(#)"),
    to.DEAD_LARGE_WOOD: ("wood2c", "wood2e(#)"),
    to.DEAD_COARSE_ROOTS: ("wood3c", "wood3e(#)"),
}


def _water(course: Course) -> dict[str, Array]:
    months, states = course.months, course.states
    return {
        "pet": months.pet,
        "evap": months.evaporation,
        "tran": months.transpiration,
        "runoff": months.runoff,
        "stream(1)": months.stream,
        "irract": months.irrigation,
        "snow": states.snow,
        "avh2o(1)": states.available_water,
        **{f"asmos({layer})": held for layer, held in enumerate(course.water, 1)},
        "stemp": months.soil_temperature_c,
        "bgdefac": months.climate_factor,
        "anerb": months.aeration,
    }


def _flows(course: Course) -> dict[str, Array]:
    carbon, nitrogen = course.carbon, course.nutrients[NITROGEN]
    gas = pd.Series(nitrogen[to.MINERAL_GAS])
    return {
        "npp": 0 - carbon[to.PRODUCTION],
        "rh": carbon[to.RESPIRED],
        "grain": carbon[to.GRAIN],
        "scloss": carbon[to.ERODED],
        "nfix": 0 - nitrogen[to.FIXATION],
        "net": course.months.mineralised - course.months.immobilised,
        "gromin(1)": course.months.mineralised,
        "volgm": nitrogen[to.MINERALISATION_GAS],
        # In a month without this loss, CENTURY reports the last one again.
        "volex": gas.where(gas > 0).ffill().fillna(0).to_numpy(),
        "volpl": nitrogen[to.PLANT_GAS],
        "stream(2)": nitrogen[to.MINERAL_LEACHED],
        "stream(5)": carbon[to.ORGANIC_LEACHED],
        "stream(6)": nitrogen[to.ORGANIC_LEACHED],
    }


def century_table(course: Course) -> pd.DataFrame:
    """A row for each month. Unlike our own tables, it has none for the start."""
    pools = _SOIL | (_TREE if isinstance(course.schedule.plant, Tree) else _HERB)
    columns = (
        _water(course) | _flows(course) | {name: course.carbon[pool] for pool, (name, _) in pools.items()}
    )
    columns["somsc"] = course.carbon[list(to.HUMUS)].sum(axis=0)
    columns |= {"strlig(1)": course.states.surface_lignin, "strlig(2)": course.states.soil_lignin}
    for nutrient, amounts in enumerate(course.nutrients):
        number, layers = nutrient + 1, course.minerals(nutrient)
        columns |= {name.replace("#", str(number)): amounts[pool] for pool, (_, name) in pools.items()}
        columns |= {f"minerl({layer},{number})": held for layer, held in enumerate(layers, 1)}
        columns[f"tminrl({number})"] = layers.clip(min=0).sum(axis=0)
        if nutrient != NITROGEN:
            columns |= {f"parent({number})": amounts[to.PARENT], f"secndy({number})": amounts[to.SECONDARY]}
    years, months = np.divmod(np.arange(12 * len(course.schedule.years)), 12)
    when = {"year": course.schedule.first_year + years, "month": months + 1}
    return pd.DataFrame(when | {name: values[1:] for name, values in columns.items()})
