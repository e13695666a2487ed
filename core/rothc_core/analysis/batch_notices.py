"""What to know about a batch: what a single run would be told, with a count of sites."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress

from ..inputs.glossary import FIELDS
from ..inputs.notices import Kind, Notice
from ..inputs.problems import InputError
from ..inputs.scenario import Scenario
from ..models.drivers import Drivers
from ..models.result import model_label, radiocarbon_notices
from ..models.simulation import stepped_model
from ..models.sites import CLIMATE, Sites
from .batch import Job, SiteDoubt
from .comparison import unlike_notice


def batch_notices(
    job: Job, fields: Collection[str], sums: Counter[str], doubts: Iterable[SiteDoubt]
) -> Iterator[Notice]:
    """`fields` are those of `Sites` that the table has columns for."""
    for doubt in doubts:
        yield Kind.UNLIKELY.warning(
            f'Site "{doubt.first}": {doubt.text} ({doubt.sites:,} site(s) like this)', doubt.topic
        )
    yield from _counted(job, sums)
    for scenario in filter(None, (job.scenario, job.baseline)):
        yield from scenario.doubts()
        yield from _model_notices(scenario)
        if "total_t_ha" in fields:
            yield from scenario.scaling_notices("each site's")
    if job.radiocarbon:
        yield from radiocarbon_notices(job.scenario)
    if job.baseline:
        yield from unlike_notice(model_label(job.scenario), model_label(job.baseline))
    yield from _replaced(job, fields)


def _model_notices(scenario: Scenario) -> Iterator[Notice]:
    kind = stepped_model(scenario, "be run for many sites")
    if not kind.has_iom:
        yield Kind.MODEL.note(
            f"Totals are those of {model_label(scenario)}, which has no IOM and a fixed depth."
        )
    with suppress(InputError):  # the scenario's own soil need not be one that can run
        yield from kind(scenario.options, Drivers(scenario, Sites())).notices()


def _counted(job: Job, sums: Counter[str]) -> Iterator[Notice]:
    if huge := int(sums["huge_sites"]):
        yield Kind.UNLIKELY.warning(
            f"{huge:,} site(s) hold over 200 t C/ha, unusually much for a mineral topsoil. They weigh "
            "heavily in means and totals; check their inputs."
        )
    if unlike := int(sums["unlike_sites"]):
        yield Kind.MISMATCH.warning(
            f"At {unlike:,} site(s) the scenario and the baseline already differ at the start. That is "
            "part of the difference."
        )
    if strained := int(sums["strained_sites"]):
        yield Kind.ASSUMPTION.note(
            f"At {strained:,} site(s), matching the measured total takes under a fifth or over five times "
            "the plant input of the land management. Is the soil really at equilibrium under it?"
        )
    if dry_sites := int(sums["dry_sites"]):
        done = "carried on" if job.scenario.options.rothc.turn_of_year == "carry" else "reset each January"
        yield Kind.ASSUMPTION.note(
            f"{dry_sites:,} site(s) are still dry at the turn of the year, so it matters that their "
            f"moisture deficit is {done}. A single run of one says by how much."
        )


def _replaced(job: Job, fields: Collection[str]) -> Iterator[Notice]:
    """What becomes of the scenarios' own changes and differences, where a site brings its own values."""
    scenarios = list(filter(None, (job.scenario, job.baseline)))
    weathers = [weather for scenario in scenarios for weather in scenario.weathers()]
    if "temperature_c" in fields and "pet_mm" not in fields:
        yield Kind.MISMATCH.warning(
            "The sites have their own temperature, but keep the scenario's evaporation. Add pet_1 to pet_12."
        )
    climates = {
        (each.temperature_c, each.rain_mm, each.evaporation_mm) for each in (job.reference, *weathers)
    }
    if any(name in fields for name in CLIMATE) and len(climates) > 1:
        yield Kind.ASSUMPTION.note(
            f"A site's own climate stands for {job.reference.name}. Where the scenario's weather differs "
            "from that, the site's changes likewise: temperature by as many degrees, and water in proportion."
        )
    values = {name: {getattr(each.soil, name) for each in weathers} for name in ("clay_percent", "depth_cm")}
    values["iom_t_ha"] = {each.start.iom_t_ha for each in scenarios}
    values["total_t_ha"] = {getattr(each.start, "total_t_ha", None) for each in scenarios}
    for name, different in values.items():
        if name in fields and len(different - {None}) > 1:
            yield Kind.ASSUMPTION.warning(
                f"{FIELDS[name].label} differs between the periods or the scenarios, but a site's own value "
                "holds for all of them, so that difference has no effect."
            )
