"""What to know about a map's run."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from ...inputs.layers import CLIMATE_LAYERS, LAYERS
from ...inputs.map_fields import FILL_REACH
from ...inputs.map_setup import MapSetup
from ...inputs.notices import Kind, Notice
from ...inputs.problems import counted
from ...models.gsocseq.method import DEPTH_CM
from ...models.simulation import depth_of
from ..batch import Job
from ..batch_notices import batch_notices
from .cells import BY_DESIGN


def lack_of(layer: str) -> str:
    """The reason for which a cell without a value of a layer is left out."""
    return f"no {LAYERS[layer].label.lower().replace('pet', 'PET')}"


def _method_notices(method: str) -> Iterator[Notice]:
    if method == "fao":
        yield Kind.ASSUMPTION.warning(
            "These maps follow FAO's GSOCseq v1.2 scripts, which are not standard RothC: their moisture "
            "factor and time step differ, and they can need twice the input to hold the same stock."
        )
        yield Kind.ASSUMPTION.warning(
            "FAO's uncertainty of a sequestration rate divides by the sum of two stocks, not by their "
            "difference, and so greatly understates it. The totals' low and high runs show the real range."
        )
    else:
        yield Kind.MODEL.note(
            "These maps use standard RothC, so they differ from official GSOCseq maps, which FAO's scripts "
            "make."
        )
        yield Kind.MODEL.note(
            "The uncertainty of a sequestration rate is half the range between the low and the high run's "
            "own rates, as a percentage of the central rate. It is very large where that is near zero."
        )


def _counted_notices(doubts: Counter[str]) -> Iterator[Notice]:
    if count := doubts["unstable"]:
        yield Kind.UNLIKELY.warning(
            f"{counted(count, 'cell')} may be far out, and the totals with them. FAO's monthly step is "
            "unstable there, as it is in warm, moist climates: the stock swings from month to month. They "
            "are kept, as FAO's scripts keep them. Use the standard method for such a climate.",
            "unstable",
        )
    if count := doubts["no_uncertainty"]:
        yield Kind.MISSING.warning(
            f"In {counted(count, 'cell')} the low or the high run has no result. They have no uncertainty, "
            "and the totals that include them no range."
        )
    if count := doubts["filled"]:
        yield Kind.MISSING.note(
            f"{counted(count, 'cell')} took climate from the nearest pixel that has some."
        )
    if count := doubts["forest"]:
        yield Kind.MODEL.note(f"Forest has a stock at T0 but no projection: {counted(count, 'cell')}.")


def _left_out_notices(setup: MapSetup, left_out: Counter[str]) -> Iterator[Notice]:
    if lacking := sum(left_out[lack_of(name)] for name in CLIMATE_LAYERS):
        cure = (
            f"None lies within {FILL_REACH} pixels of them."
            if setup.fill_climate
            else "On a coast, fill them from the nearest neighbour (fill_climate)."
        )
        yield Kind.MISSING.warning(
            f"Left out for lack of climate: {counted(lacking, 'cell')}. {cure}", "no_climate"
        )
    for reason, count in left_out.most_common():
        if reason not in BY_DESIGN and reason not in map(lack_of, CLIMATE_LAYERS):
            yield Kind.MISSING.warning(
                f"Left out of the maps and totals: {counted(count, 'cell')} ({reason})."
            )


def map_notices(
    setup: MapSetup, job: Job | None, left_out: Counter[str], doubts: Counter[str]
) -> Iterator[Notice]:
    yield from _left_out_notices(setup, left_out)
    if job is None:
        yield from _counted_notices(doubts)
        yield from _method_notices(setup.map_method)
        return
    yield from batch_notices(job, ("total_t_ha", "clay_percent"), doubts, ())
    for depth_cm in {depth_of(each) for each in (job.scenario, job.baseline) if each} - {DEPTH_CM}:
        yield Kind.MISMATCH.warning(
            f"The carbon layer is taken as the stock to {depth_cm:g} cm, the scenario's depth. Most maps of "
            f"carbon are to {DEPTH_CM} cm; if yours is, give the scenario that depth."
        )
