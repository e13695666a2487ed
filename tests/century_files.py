"""Small CENTURY folders and diaries of our own."""

from dataclasses import replace

import rothc_core as rc
from rothc_core.formats.century import fixed, options
from rothc_core.inputs.century import library
from rothc_core.inputs.century.constants import Constants
from support import RAIN, TEMPERATURE, weather

#: Oxford in 1981, with the soil and the starting pools of the wheat runs of CENTURY 4.7 that tests quote.
WEATHER = """\
prec  1981   3.92   2.09  12.97   4.39   8.77   2.61   3.40   3.88   9.25   6.47   3.14   7.40
tmin  1981   2.40   0.20   6.40   4.40   8.20  10.40  12.30  12.70  11.00   5.70   4.90  -2.00
tmax  1981   7.30   6.20  11.10  12.00  15.70  18.10  21.30  22.20  19.80  12.30  10.80   3.60
"""
SCHEDULE = """\
1981          Starting year
1984          Last year
site.100      Site file name
0             Labeling type
-1            Labeling year
-1.00         Microcosm
-1            CO2 Systems
0             pH shift
-1            Soil warming
0             N input scalar option
0             OMAD scalar option
0             Climate scalar option
1             Initial system
W             Initial crop
              Initial tree

Year Month Option
1             Block #   wheat
1984          Last year
1             Repeats # years
1983          Output starting year
1             Output month
1             Output interval
F             Weather choice
oxford.wth
   1    4 FERT N
   1    8 HARV G
   1    8 LAST
   1    9 CULT P
   1   10 CROP W
   1   10 PLTM
-999 -999 X
"""


def _pairs(names, value):
    if isinstance(names, str):
        return [(names, value)]
    return [pair for name, each in zip(names, value, strict=False) for pair in _pairs(name, each)]


def _text(title, pairs):
    return f"{title}\n" + "".join(f"{float(value):<18}'{name}'\n" for name, value in pairs)


def _indexed(name, values, form="{}"):
    return [(f"{name}({form.format(number)})", value) for number, value in enumerate(values, 1)]


def _fixed():
    k, names = Constants(), {**fixed._SINGLE, **fixed._SEVERAL}
    names |= {key: fixed.each(name, 8) for key, name in (fixed._BY_LAYER | fixed._BY_NUTRIENT).items()}
    names |= {
        key: [fixed.each(f"{name}(#,{n})", 3) for n in (1, 2, 3)]
        for key, name in fixed._THREE_BY_NUTRIENT.items()
    }
    pairs = [pair for key, name in names.items() for pair in _pairs(name, getattr(k, key))]
    switches = {"IDEF": 2, "NSNFIX": 0, "CO2RMP": 1, "CO2PPM(1)": 350, "CO2PPM(2)": 700}
    return _text("X  Fixed", [*pairs, *switches.items()])


def _site():
    single = {"IVAUTO": 0, "NELEM": 1, "SITLAT": 51.76, "SAND": 0.25, "SILT": 0.5, "CLAY": 0.25, "ROCK": 0}
    single |= {"BULKD": 1.25, "NLAYER": 5, "DRAIN": 1, "BASEF": 0.3, "STORMF": 0.6, "PRECRO": 8}
    single |= {"FRACRO": 0.15, "SWFLAG": 1, "PH": 7, "SNOW": 0, "SNLQ": 0}
    pairs = [*_indexed("PRECIP", [rain / 10 for rain in RAIN]), *single.items()]
    pairs += _indexed("TMN2M", [each - 4 for each in TEMPERATURE]) + _indexed(
        "TMX2M", [each + 4 for each in TEMPERATURE]
    )
    pairs += _indexed("EPNFA", [0.5, 0.02]) + _indexed("EPNFS", [30, 0.01]) + _indexed("RWCF", [1] * 5)
    pairs += _indexed("MINERL", [2] + [0] * 9, "{},1") + _indexed("SOM3CI", [1200, 0]) + [("RCES3(1)", 7)]
    for carbon, ratio, values in (
        ("SOM1CI", "RCES1", [(10, 12), (70, 9)]),
        ("SOM2CI", "RCES2", [(30, 16), (1300, 15)]),
        ("CLITTR", "RCELIT", [(30, 66), (80, 66)]),
    ):
        for place, (amount, cn) in enumerate(values, 1):
            pairs += [
                (f"{carbon}({place},1)", amount),
                (f"{carbon}({place},2)", 0),
                (f"{ratio}({place},1)", cn),
            ]
    for name in ("AGLCIS", "AGLIVE", "BGLCIS", "BGLIVE", "STDCIS", "STDEDE"):
        pairs += _indexed(name, [0, 0])
    return _text("OXF  Oxford\n*** Climate", pairs)


def _option(event, code, item):
    kind = options.LIBRARIES[event]
    names = kind.names | {key: [name.replace("#", "1")] for key, name in kind.by_nutrient.items()}
    return _text(
        f"{code}  An option",
        [pair for key, name in names.items() for pair in _pairs(name, getattr(item, key))],
    )


def write_folder(folder, **changes):
    """Fertilised wheat. A change is a file's stem with a text in it, and what takes that text's place."""
    files = {
        "run.sch": SCHEDULE,
        "oxford.wth": WEATHER,
        "fix.100": _fixed(),
        "site.100": _site(),
        "crop.100": _option("CROP", "W", library.WHEAT),
        "cult.100": _option("CULT", "P", library.PLOUGH),
        "harv.100": _option("HARV", "G", library.STRAW_REMOVED),
        "fert.100": "N  144 kg\n14.4  'FERAMT(1)'\n0  'AUFERT'\n",
    }
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in files.items():
        old, new = changes.get(name.partition(".")[0], ("", ""))
        assert old in text
        (folder / name).write_text(text.replace(old, new) if old else text, encoding="utf-8")
    return folder / "run.sch"


def setting(name, old, new):
    """A change for `write_folder`."""
    return f"{float(old):<18}'{name}'", f"{new}  '{name}'"


SITE = {"ph": 7, "sand_percent": 25, "bulk_density_g_cm3": 1.25, "latitude_deg": 51.8, "daily_range_c": 8}


def diary(*rows, site=None, start=None, library=None, **settings):
    """A scenario under the whole of CENTURY.

    Its rows, as for an Entry, are for 2001 and on unless they say.
    """
    entries = [rc.Entry(**{"year": 2001 + index, **row}) for index, row in enumerate(rows)]
    said = rc.Assumptions(
        dry_matter_percent=85,
        straw_fate="removed",
        missing_yield="mean",
        autumn_manure="before",
        latitude_deg=settings.get("latitude_deg"),
    )
    history = rc.History(entries=entries, assumptions=said)
    (series,) = rc.history_carbon(replace(history, library=library) if library else history).values()
    return rc.Scenario(
        start=start or rc.SplitTotal(total_t_ha=30),
        first_year=2001,
        periods=[rc.Period(years=len(series.years), weather=site or weather(), management=series)],
        options=rc.Options(model="century-full", century_full=rc.FullCenturySettings(**SITE | settings)),
    )


def wheat(**more):
    return {"crop": "winter wheat", "yield_t_ha": 6, **more}
