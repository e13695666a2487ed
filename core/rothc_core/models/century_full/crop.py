"""The growth and death of crops and grass."""

from __future__ import annotations

from ...inputs.century.constants import Constants
from ...inputs.century.operations import Grazing
from ...inputs.century.plants import ANNUAL, PERENNIAL, Herb
from ...inputs.century.schedule import Events
from ...inputs.century.units import NITROGEN
from . import quirks
from .accounts import (
    DRY_MATTER,
    PLANT_GAS,
    ROOTS,
    SHOOTS,
    SOIL,
    STANDING_DEAD,
    STORE,
    SURFACE,
    SURFACE_METABOLIC,
    SURFACE_STRUCTURAL,
)
from .carbon_dioxide import USUAL_PPM, co2_effects
from .climate import Cover, Sky, surface_extremes_c
from .curves import line, linear, ramp, within
from .growth import (
    MOST_ROOT_SHARE,
    Contents,
    Growth,
    perennial_root_share,
    temperature_effect,
    usual_perennial_root_share,
    water_effect,
)
from .ledger import Ledger
from .litter import shed
from .stand import Stand, growth_kept_up
from .water import Water

_LEAST_GRAZED_SHOOT_GROWTH = 0.02 / DRY_MATTER


def lignin_shares(herb: Herb, yearly_rain_cm: float) -> tuple[float, float]:
    """Of shoots and of roots."""
    return (
        herb.shoot_lignin + herb.shoot_lignin_by_rain * yearly_rain_cm,
        herb.root_lignin + herb.root_lignin_by_rain * yearly_rain_cm,
    )


def obstruction_effect(
    herb: Herb, shoots: float, standing_dead: float, structural: float, most: float
) -> float:
    """Dead matter is in the way of new shoots, until they outgrow it."""
    obstacle = min(most, standing_dead + 0.1 * structural)
    if obstacle <= 0:
        obstacle = 0.01
    least = herb.dead_carbon_that_halves_growth / (herb.dead_carbon_that_halves_growth + obstacle)
    outgrown = 0.75 * min(shoots / obstacle, 1) + 0.25 * ramp(shoots / obstacle, 1, 0, 2, 1)
    return least + (1 - least) * outgrown


def seedling_effect(herb: Herb, shoots: float) -> float:
    return min(1.0, line(shoots, 0, herb.seedling_growth, herb.shoot_carbon_at_full_canopy, 1))


def shoot_ratio(young: float, grown: float, shoot_mass: float, herb: Herb) -> float:
    return min(grown, line(shoot_mass, 0, young, herb.shoot_mass_when_grown, grown))


def root_share_by_rain(rain_cm: float, constants: Constants) -> float:
    roots = linear(rain_cm, constants.root_production_by_rain)
    return roots / (roots + linear(rain_cm, constants.shoot_production_by_rain))


def annual_root_share(herb: Herb, age_months: int, watered: float, fed: float) -> float:
    by_age = ramp(age_months, 0, herb.root_share_at_sowing, herb.time_until_grown, herb.root_share_when_grown)
    return by_age + max(
        herb.extra_root_share_if_dry * (1 - watered), herb.extra_root_share_if_starved * (1 - fed)
    )


def grazed_growth(
    shoots: float, root_to_shoot: float, grazing: Grazing, constants: Constants
) -> tuple[float, float]:
    """The growth of shoots and roots in a grazed month (Holland et al. 1992)."""
    eaten, effect = grazing.shoots_eaten, grazing.effect_on_growth
    shoots = max(shoots, _LEAST_GRAZED_SHOOT_GROWTH)
    if effect in (1, 6):
        shoots *= 1 - 2.21 * eaten
    elif effect in (2, 5):
        shoots *= 1 + 2.6 * eaten - 5.83 * eaten**2
    shoots = max(shoots, _LEAST_GRAZED_SHOOT_GROWTH)
    if effect in (2, 3):
        root_to_shoot = max(0.01, root_to_shoot + 3.05 * eaten - 11.78 * eaten**2)
    elif effect > 3:
        root_to_shoot = 1 - constants.grazing_effect_on_roots * eaten
    return shoots, shoots * root_to_shoot


def root_death_share(herb: Herb, available_water_cm: float, constants: Constants) -> float:
    half = constants.water_that_halves_root_death
    return min(0.95, herb.root_death_in_drought * half / (half + available_water_cm))


def shoot_death_share(herb: Herb, shoots: float, moisture: float, senescence: bool) -> float:
    most = herb.shoot_death_at_senescence if senescence else herb.shoot_death_in_drought
    share = most if senescence else most * (1 - moisture)
    if most < 0.4 and shoots > herb.shoot_carbon_that_shades:
        share += herb.shoot_death_in_shade
    return min(1.0, share)


class Crop(Stand[Herb]):
    def __init__(self, ledger: Ledger, water: Water, plant: Herb) -> None:
        super().__init__(ledger, water, plant)
        self._co2 = co2_effects(plant, USUAL_PPM)
        self._is_sown = self._is_seedling = False
        self._age_months, self._season_rain_cm = 0, 0.0
        self._contents: list[Contents] = []

    def adapt(self, yearly_rain_cm: float, co2_ppm: float) -> None:
        shoots, roots = lignin_shares(self.plant, yearly_rain_cm)
        self.lignin = within(shoots, 0.02, 0.5), within(roots, 0.02, 0.5)
        self._co2 = co2_effects(self.plant, co2_ppm)
        self.co2_effect_on_transpiration = self._co2.transpiration

    def begin_month(self, last: Events, events: Events, last_soil_c: float, coming_rain_cm: float) -> None:
        if last.harvest:
            self._is_sown = False
        if last.growth_ends:
            self.is_growing, self._age_months = False, 0
        if self._is_sown and last_soil_c >= self.plant.lowest_root_temperature:
            self._age_months += 1
        if events.sowing:
            self._is_sown, self._age_months = True, 0
        if events.sowing or events.growth_starts:
            self.is_growing, self._is_seedling, self._season_rain_cm = True, events.sowing, coming_rain_cm

    def cover(self) -> Cover:
        carbon = self.ledger.carbon
        litter = carbon[SURFACE_STRUCTURAL] + carbon[SURFACE_METABOLIC]
        return Cover(DRY_MATTER * carbon[SHOOTS], DRY_MATTER * carbon[STANDING_DEAD], DRY_MATTER * litter)

    def cover_for_water(self, cover: Cover) -> Cover:
        return Cover(cover.live + DRY_MATTER * self.potential / 4, cover.standing_dead, cover.litter)

    def plan_growth(self, sky: Sky, irrigation_cm: float, soil_c: float, events: Events) -> None:
        self.potential = 0.0
        if not self.is_growing or soil_c <= 0:
            return
        herb, constants, carbon = self.plant, self.ledger.constants, self.ledger.carbon
        shoots = carbon[SHOOTS]
        watered = water_effect(
            (self.water.for_herbs + sky.rain_cm + irrigation_cm) / sky.pet_cm,
            self.water.top_holding,
            constants,
        )
        warmed = temperature_effect(sum(surface_extremes_c(sky, DRY_MATTER * shoots, constants)) / 2, herb)
        potential = (
            sky.radiation_langleys * herb.productivity * warmed * watered * self._co2.growth / DRY_MATTER
        )
        if herb.dead_matter_hinders_growth:
            potential *= obstruction_effect(
                herb,
                shoots,
                carbon[STANDING_DEAD],
                carbon[SURFACE_STRUCTURAL],
                constants.most_shading_biomass,
            )
        if shoots > herb.shoot_carbon_at_full_canopy:
            self._is_seedling = False
        if self._is_seedling:
            potential *= seedling_effect(herb, shoots)
        if potential <= 0:
            return
        self._contents = [
            self._contents_of(each, DRY_MATTER * shoots) for each in range(self.ledger.site.nutrients)
        ]
        share = within(self._root_share(potential, watered), 0, MOST_ROOT_SHARE)
        if events.grazing and events.grazing.effect_on_growth:
            ratio = quirks.root_to_shoot_when_grazed(share, self._co2.root_to_shoot)
            above, below = grazed_growth(potential * (1 - share), ratio, events.grazing, constants)
            potential, share = above + below, below / (above + below)
        self.potential, self.root_share = potential, share

    def _contents_of(self, n: int, shoot_mass: float) -> Contents:
        herb, rain = self.plant, self._season_rain_cm
        fed = shoot_ratio(
            herb.young_shoot_ratio_if_fed[n], herb.grown_shoot_ratio_if_fed[n], shoot_mass, herb
        )
        starved = shoot_ratio(
            herb.young_shoot_ratio_if_starved[n], herb.grown_shoot_ratio_if_starved[n], shoot_mass, herb
        )
        root_fed = herb.root_ratio_if_fed[n] + herb.root_ratio_if_fed_by_rain[n] * rain
        root_starved = herb.root_ratio_if_starved[n] + herb.root_ratio_if_starved_by_rain[n] * rain
        return Contents(
            (1 / (fed * self._co2.ratio_if_fed[n]), 1 / root_fed),
            (1 / (starved * self._co2.ratio_if_starved[n]), 1 / root_starved),
        )

    def _root_share(self, potential: float, watered: float) -> float:
        herb = self.plant
        if herb.root_rule == PERENNIAL:
            fed = self.roots.fed_share(
                herb, ROOTS, potential, self._contents, usual_perennial_root_share(herb)
            )
            return perennial_root_share(herb, watered, fed)
        if herb.root_rule == ANNUAL:
            usual = (herb.root_share_at_sowing + herb.root_share_when_grown) / 2
            fed = self.roots.fed_share(herb, ROOTS, potential, self._contents, usual)
            return annual_root_share(herb, self._age_months, watered, fed)
        return root_share_by_rain(self._season_rain_cm, self.ledger.constants)

    def die_back(self, soil_c: float, moisture: float, events: Events) -> None:
        ledger, herb = self.ledger, self.plant
        shed(ledger, STANDING_DEAD, SURFACE, herb.fall_of_standing_dead, self.lignin[SURFACE])
        if soil_c >= herb.lowest_root_temperature:
            shed(
                ledger,
                ROOTS,
                SOIL,
                root_death_share(herb, self.water.for_herbs, ledger.constants),
                self.lignin[SOIL],
            )
        shoots = ledger.carbon_before[SHOOTS]
        if shoots > 0 and (share := shoot_death_share(herb, shoots, moisture, events.senescence)):
            dying = ledger.share_of(SHOOTS, share)
            gas = dying[NITROGEN] * herb.shoot_nitrogen_lost_as_gas
            dying[NITROGEN] -= gas
            ledger.move_nutrient(NITROGEN, SHOOTS, PLANT_GAS, gas)
            ledger.move(SHOOTS, STANDING_DEAD, shoots * share, dying)
            withdrawn = [
                each * part for each, part in zip(dying, herb.nutrient_share_withdrawn, strict=False)
            ]
            ledger.move(STANDING_DEAD, STORE, 0.0, withdrawn)

    def grow(self, sky: Sky, month: int, events: Events) -> None:
        if self.potential > 0 and not events.senescence:
            shares = 1 - self.root_share, self.root_share
            growth = Growth(self.potential, (SHOOTS, ROOTS), shares, (DRY_MATTER, DRY_MATTER), self._contents)
            self.roots.grow(self.plant, growth, growth_kept_up(events))
