"""A site from month to month: the order in which the processes act."""

from __future__ import annotations

from collections import deque
from typing import Any, NamedTuple

from ...inputs.century.plants import Herb
from ...inputs.century.schedule import Events, Schedule, Year
from ...inputs.century.units import NITROGEN, SULPHUR
from ..century.equations import arctangent_factor, wetness_factor
from . import management, minerals
from .accounts import ADDITIONS, DEPOSITION, FERTILISER, FREE_FIXATION, HUMUS, MINERAL, NAMES, SOIL, SURFACE
from .carbon_dioxide import concentration_ppm
from .climate import Sky, day_hours, pet_cm, radiation_langleys, soil_temperature_c
from .crop import Crop, lignin_shares
from .decay import Decay
from .erosion import erode, lay_down_subsoil
from .forest import Forest
from .ledger import Ledger
from .litter import add_litter
from .pathways import Conditions, aeration
from .stand import Stand
from .water import Water, WaterFlows


class Outcome(NamedTuple):
    """What a month was like, besides what the ledger and the water show."""

    sky: Sky
    irrigation_cm: float
    flows: WaterFlows
    soil_c: float
    decay: Conditions


def _first_ledger(schedule: Schedule) -> Ledger:
    ledger, stocks, plant = Ledger(schedule.constants, schedule.site), schedule.stocks, schedule.plant
    for name, matter in stocks.pools.items():
        ledger.carbon[NAMES.index(name)] = matter.carbon
        for amounts, amount in zip(ledger.nutrients, matter.nutrients, strict=False):
            amounts[NAMES.index(name)] = amount
    for amounts, layers in zip(ledger.nutrients, stocks.minerals, strict=True):
        amounts[MINERAL : MINERAL + len(layers)] = layers
    lignin = (
        lignin_shares(plant, min(120, schedule.site.yearly_rain)) if isinstance(plant, Herb) else plant.lignin
    )
    ledger.lignin = list(stocks.lignin)
    ledger.begin_stage()
    for place, litter in ((SURFACE, stocks.surface_litter), (SOIL, stocks.soil_litter)):
        add_litter(ledger, ADDITIONS, place, litter.carbon, litter.nutrients, lignin[place])
    lay_down_subsoil(ledger)
    ledger.begin_month()
    return ledger


class Ecosystem:
    """A site as it stands, ready for its next month."""

    def __init__(self, schedule: Schedule) -> None:
        self.constants, self.site, self._co2 = schedule.constants, schedule.site, schedule.co2
        self.ledger, plant = _first_ledger(schedule), schedule.plant
        humus = sum(self.ledger.carbon[pool] for pool in HUMUS)
        self.water = Water(self.constants, self.site, schedule.stocks, humus, plant.rooted_layers)
        self.stand: Stand[Any] = (
            Crop(self.ledger, self.water, plant)
            if isinstance(plant, Herb)
            else Forest(self.ledger, self.water, plant)
        )
        self._decay = Decay(self.ledger)
        self._radiation = [radiation_langleys(self.site.latitude, month) for month in range(12)]
        self._day_hours = [day_hours(self.site.latitude, month) for month in range(12)]
        #: The last twelve months' water, the latest first.
        self._recent: deque[WaterFlows] = deque(maxlen=12)
        self._last_events, self._last_soil_c, self._last_pet_cm = Events(), 0.0, 0.0
        #: Of this year.
        self._rain_cm = self._deposition = self._free_fixation = 0.0

    def step(self, number: int, year: Year, month: int) -> Outcome:
        """Take the site through a month, counted from 0, of the calendar year `number`."""
        ledger, stand, events = self.ledger, self.stand, year.months[month]
        ledger.begin_month()
        ledger.begin_stage()
        self._read_events(number, year, month)
        sky = self._sky(year, month)
        rooted, irrigation = min(stand.plant.rooted_layers, self.site.layers), 0.0
        if events.irrigation:
            irrigation = self.water.irrigation_cm(events.irrigation, sky.rain_cm, self._last_pet_cm, rooted)
        cover = stand.cover()
        soil_c = soil_temperature_c(sky, cover, self.constants)
        stand.plan_growth(sky, irrigation, soil_c, events)
        flows = self.water.budget(
            sky, irrigation, stand.cover_for_water(cover), rooted, stand.co2_effect_on_transpiration
        )
        self._recent.appendleft(flows)
        if self.water.snow > 0:
            soil_c = 0.0

        wetting_cm = flows.melt or self.water.in_top_layers + sky.rain_cm + irrigation
        moisture = float(wetness_factor(wetting_cm / sky.pet_cm))
        conditions = Conditions(
            climate=moisture * float(arctangent_factor(soil_c, self.constants.temperature_curve)),
            aeration=aeration(wetting_cm / sky.pet_cm, self.site, self.constants),
            leaching_flow_cm=flows.drained[1] if self.site.layers > 1 else 0.0,
            cultivation=events.cultivation,
        )
        supplies = minerals.dissolved(ledger)
        self._receive(sky.rain_cm, irrigation)
        self._decay.month(conditions, stand.plant, supplies)
        minerals.lose_gas_from_mineralisation(ledger)
        if events.fertiliser:
            ledger.move(FERTILISER, MINERAL, 0.0, events.fertiliser.amounts)
        stand.roots.follow_mineral_nitrogen()

        self._plant_stages(events, sky, month, soil_c, moisture)
        minerals.leach(ledger, flows.drained)
        minerals.lose_gas_from_mineral_nitrogen(ledger)
        self._last_events, self._last_soil_c, self._last_pet_cm = events, soil_c, sky.pet_cm
        return Outcome(sky, irrigation, flows, soil_c, conditions)

    def _read_events(self, number: int, year: Year, month: int) -> None:
        stand, events, rain = self.stand, year.months[month], year.climate.rain_cm
        if month == 0:
            self._rain_cm = sum(rain)
            used = (
                sum(each.evaporation + each.transpiration for each in self._recent) if self._recent else None
            )
            self._deposition = minerals.nitrogen_deposition(self.site, self._rain_cm)
            self._free_fixation = minerals.free_fixation(self.site, self._rain_cm, used)
        coming = sum(rain[month:]) + sum(year.next_rain_cm[:month])
        stand.begin_month(self._last_events, events, self._last_soil_c, coming)
        changes = events.plant is not None and events.plant is not stand.plant
        if changes:
            stand.plant = events.plant
        if changes or month == 0:
            stand.adapt(self._rain_cm, concentration_ppm(self._co2, round(number + month / 12, 2)))

    def _sky(self, year: Year, month: int) -> Sky:
        rain, low, high = (
            year.climate.rain_cm[month],
            year.climate.minimum_c[month],
            year.climate.maximum_c[month],
        )
        radiation = self._radiation[month]
        pet = pet_cm(low, high, radiation, self.constants.pet_factor)
        return Sky(rain, low, high, (low + high) / 2, radiation, self._day_hours[month], pet)

    def _receive(self, rain_cm: float, irrigation_cm: float) -> None:
        """The year's nutrients from the air come with its rain."""
        ledger, share = self.ledger, rain_cm / self._rain_cm if self._rain_cm else 0.0
        ledger.move_nutrient(NITROGEN, DEPOSITION, MINERAL, self._deposition * share)
        ledger.move_nutrient(NITROGEN, FREE_FIXATION, MINERAL, self._free_fixation * share)
        if self.site.nutrients > SULPHUR:
            from_air = minerals.sulphur_deposition(self.site, self._rain_cm) * share
            ledger.move_nutrient(
                SULPHUR,
                DEPOSITION,
                MINERAL,
                from_air + minerals.sulphur_in_irrigation(self.site, irrigation_cm),
            )

    def _plant_stages(self, events: Events, sky: Sky, month: int, soil_c: float, moisture: float) -> None:
        ledger, stand = self.ledger, self.stand
        ledger.begin_stage()
        if events.soil_loss_kg_m2:
            erode(ledger, events.soil_loss_kg_m2)
        for addition in events.additions:
            management.add_organic_matter(ledger, addition)
        stand.die_back(soil_c, moisture, events)
        if events.cultivation:
            ledger.begin_stage()
            management.cultivate(ledger, events.cultivation, stand.lignin)
        ledger.begin_stage()
        stand.grow(sky, month, events)
        if events.grazing:
            management.graze(ledger, events.grazing)
        if events.harvest:
            ledger.begin_stage()
            management.harvest(ledger, events.harvest, stand.plant, self._recent, stand.lignin)
