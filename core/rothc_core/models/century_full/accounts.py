"""Where carbon and nutrients can be. Every flow leaves one account and enters another."""

from __future__ import annotations

SOIL_NAMES = (
    "surface_structural", "soil_structural", "surface_metabolic", "soil_metabolic",
    "surface_active", "soil_active", "surface_slow", "slow", "passive",
)  # fmt: skip
HERB_NAMES = ("shoots", "roots", "standing_dead")
TREE_NAMES = (
    "leaves", "fine_roots", "branches", "large_wood", "coarse_roots",
    "dead_branches", "dead_large_wood", "dead_coarse_roots",
)  # fmt: skip
#: These hold no carbon: a plant's store, and the unavailable forms of P and S.
_NUTRIENT_NAMES = ("store", "parent", "secondary", "occluded")
_SUBSOIL_NAMES = ("subsoil_active", "subsoil_slow", "subsoil_passive")
#: Outside the site. They begin each month at 0, so a source ends it negative.
_OUTSIDE_NAMES = (
    "production", "deposition", "free_fixation", "fixation", "fertiliser", "additions",
    "respired", "grain", "removed", "grazed", "eroded", "organic_leached", "mineral_leached",
    "mineralisation_gas", "mineral_gas", "plant_gas",
)  # fmt: skip
NAMES = (*SOIL_NAMES, *HERB_NAMES, *TREE_NAMES, *_NUTRIENT_NAMES, *_SUBSOIL_NAMES, *_OUTSIDE_NAMES)


def _numbers(names: tuple[str, ...]) -> range:
    return range(NAMES.index(names[0]), NAMES.index(names[-1]) + 1)


(
    SURFACE_STRUCTURAL, SOIL_STRUCTURAL, SURFACE_METABOLIC, SOIL_METABOLIC,
    SURFACE_ACTIVE, SOIL_ACTIVE, SURFACE_SLOW, SOIL_SLOW, PASSIVE,
) = _numbers(SOIL_NAMES)  # fmt: skip
SHOOTS, ROOTS, STANDING_DEAD = _numbers(HERB_NAMES)
(
    LEAVES, FINE_ROOTS, BRANCHES, LARGE_WOOD, COARSE_ROOTS,
    DEAD_BRANCHES, DEAD_LARGE_WOOD, DEAD_COARSE_ROOTS,
) = _numbers(TREE_NAMES)  # fmt: skip
STORE, PARENT, SECONDARY, OCCLUDED = _numbers(_NUTRIENT_NAMES)
SUBSOIL = _numbers(_SUBSOIL_NAMES)
OUTSIDE = _numbers(_OUTSIDE_NAMES)
(
    PRODUCTION, DEPOSITION, FREE_FIXATION, FIXATION, FERTILISER, ADDITIONS,
    RESPIRED, GRAIN, REMOVED, GRAZED, ERODED, ORGANIC_LEACHED, MINERAL_LEACHED,
    MINERALISATION_GAS, MINERAL_GAS, PLANT_GAS,
) = OUTSIDE  # fmt: skip
#: The mineral nutrients of the top layer. The other layers follow, and then the reservoir beneath them.
MINERAL = len(NAMES)

#: Added to the number of a surface pool, these give that pool or its twin in the soil.
SURFACE, SOIL = 0, 1
HUMUS = (SOIL_ACTIVE, SOIL_SLOW, PASSIVE)
TOPSOIL = (SOIL_STRUCTURAL, SOIL_METABOLIC, *HUMUS)

#: Less carbon than this takes no part in a flow.
TRACE = 1e-7
#: Dry matter for each gram of carbon.
DRY_MATTER, WOOD_DRY_MATTER = 2.5, 2.0
