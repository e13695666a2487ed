"""Crops and amendments: their figures, and finding them by name."""

import pytest

import rothc_core as rc
from rothc_core.analysis import farm
from rothc_core.inputs.crops import AMENDMENTS, CROPS, Allocation, Amendment, Crop
from rothc_core.inputs.library import Library
from support import printed


@pytest.mark.parametrize(("removed", "carbon"), [(True, "2.2497"), (False, "5.6851"), (None, "2.2497")])
def test_bolinders_winter_wheat(removed, carbon):
    left = farm.bolinder_residues(Library().crop("Winter wheat").allocation, 6, straw_removed=removed)
    assert left.at_harvest + left.while_growing == printed(carbon)


def test_a_cover_crop():
    assert sum(farm.cover_crop_residues(200)) == printed("2.167")
    assert farm.cover_crop_residues(300).at_harvest == 1.916


@pytest.mark.parametrize(
    ("written", "name"),
    [
        *(
            (each, "Winter wheat")
            for each in ("WinterWheat", "w. wheat", "WWheat", "Wheat, winter", "WINTERWHEAT")
        ),
        ("S barley", "Spring barley"),
        ("sugarbeet", "Sugar beet"),
        ("Potatoes", "Potato"),
        ("Winter oilseed rape", "Winter rapeseed"),
        ("Oats", "Spring oat"),
        ("Corn (silage)", "Silage maize"),
        ("clover-grass", "Grass and grass-clover"),
        ("Bare fallow", "Fallow"),
        *((each, None) for each in ("wheat", "barley", "maize", "corn", "beet", "Buckwheat", "winter", "?")),
    ],
)
def test_crop_names(written, name):
    assert getattr(Library().crop(written), "name", None) == name


def test_each_name_finds_its_own():
    assert [Library().crop(crop.name) for crop in CROPS] == list(CROPS)
    assert [Library().amendment(each.name) for each in AMENDMENTS] == list(AMENDMENTS)
    assert Library().amendment("FYM").name == Library().amendment("farmyard manure").name == "Cattle manure"
    assert Library().amendment("slurry") is Library().amendment("digestate") is None


def test_a_users_own_takes_the_place_of_ours():
    library = Library([Crop("winter wheat", 11, 6), Crop("Ley", 4, 9)], [Amendment("FYM", 25, 34)])
    assert (library.crop("WW").harvested, library.crop("ley").sown) == (6, 4)
    assert len(library.crops()) == len(CROPS) + 1
    assert (library.amendment("FYM").carbon_percent, library.amendment("Cattle manure").carbon_percent) == (
        34,
        42.8,
    )


def test_shares_must_sum_to_one():
    with pytest.raises(rc.InputError, match=r"sum to 0\.9"):
        Allocation(0.3, 0.3, 0.2, 0.1)
    with pytest.raises(rc.InputError, match=r"sum to 0\.5"):
        Amendment("Biochar", 90, 80, amendment_hum_share=0.5)
