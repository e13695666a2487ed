"""Random but valid inputs for the property tests."""

from hypothesis import strategies as st

import rothc_core as rc


def numbers(low, high):
    return st.floats(low, high, allow_subnormal=False)


def months(low, high, years=1):
    return st.lists(numbers(low, high), min_size=12 * years, max_size=12 * years)


flags = st.lists(st.booleans(), min_size=12, max_size=12)
words = st.text(st.characters(exclude_categories=["C", "Z"], include_characters=" '\",;=#"), max_size=30).map(
    str.strip
)
soils = st.builds(
    rc.Soil, numbers(3, 60), numbers(10, 30), numbers(10, 40), numbers(1.1, 1.6), numbers(0.5, 3)
)


def weathers(years=1, **changes):
    parts = {
        "temperature_c": months(-4, 30, years),
        "rain_mm": months(20, 200, years),
        "evaporation_mm": months(0, 200, years),
        "evaporation_kind": st.sampled_from(["open_pan", "pet"]),
        "soil": soils,
    }
    return st.builds(rc.Weather, **parts | changes)


def managements(**changes):
    parts = {
        "plant_t_ha": months(0.01, 0.6),
        "fym_t_ha": months(0, 0.3),
        "covered": flags,
        "irrigation_mm": st.none() | months(0, 50),
        "tilled": st.none() | flags,
    }
    return st.builds(rc.Management, **parts | changes)


settings = st.builds(
    rc.RothCSettings,
    turn_of_year=st.sampled_from(["carry", "reset"]),
    moisture=st.sampled_from(["standard", "dryland", "dryland_wilting"]),
    bare_drying=st.sampled_from(["standard", "wilting"]),
)


@st.composite
def scenarios(draw, models=("rothc",)):
    site, rotations = draw(weathers()), st.lists(managements(), min_size=1, max_size=3)
    start = rc.Equilibrium(weather=site, management=draw(rotations), iom_t_ha=draw(numbers(0, 8)))
    periods = st.builds(
        rc.Period,
        years=st.integers(2, 7),
        weather=st.just(site),
        management=rotations,
        dpm_rpm_ratio=numbers(0.1, 3),
    )
    return rc.Scenario(
        start=start,
        first_year=draw(st.integers(1850, 2040)),
        periods=draw(st.lists(periods, min_size=1, max_size=2)),
        options=rc.Options(
            model=draw(st.sampled_from(models)),
            rothc=draw(settings),
            century=rc.CenturySettings(tillage_buried_share=0.3),
        ),
    )
