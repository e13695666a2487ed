"""The scenario wizard."""

import shutil

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

import rothc_core as rc
from driver import Key, control, fill, keys, press, settle, shortcut, words
from rothc_desktop.wizard.draft import parse_years
from support import ROOT, SAMPLES, december, pools, printed

SITE = {"Weather": "rothamsted", "Land management": "barley_unmanured"}


@pytest.fixture
def wizard(user, main):
    keys(main, "S")
    made = user.window("Wizard")
    fill(made, {"Output name": "mine", "Start year": 1852})
    return made


def visit_every_page(wizard):
    for index in range(-1, len(wizard.state["outline"]["period"]) + 1):
        wizard.show_period(index)
    for index in range(wizard.tabs.count()):
        wizard.tabs.setCurrentIndex(index)
        settle()


@pytest.mark.parametrize("name", sorted(path.name for path in (SAMPLES / "scenario").iterdir()))
def test_every_sample_goes_through_without_loss(user, main, samples, name):
    wizard = user.open(f"scenario/{name}")
    visit_every_page(wizard)
    assert not wizard.modified
    wizard.show_period(-1)
    fill(wizard, {"Output name": "copy"})
    press(wizard, "Save")
    assert (samples / "scenario/copy.toml").read_text() == (samples / "scenario" / name).read_text()


def test_every_kind_of_key_goes_through_without_loss(user, tmp_path):
    root = shutil.copytree(ROOT / "tests/fixtures/format_1", tmp_path / "old")
    before = (root / "scenario/everything.toml").read_text()
    user.start(root / "scenario/everything.toml")
    wizard = user.window("Wizard")
    visit_every_page(wizard)
    press(wizard, "Save")
    assert (root / "scenario/everything.toml").read_text() == before


def test_short_term(wizard):
    press(wizard, "Short term")
    press(wizard, "Save")
    assert "DPM is missing" in wizard.banner.text()
    assert wizard.focusWidget() is control(wizard, "DPM")
    fill(wizard, {"DPM": 0.1533, "RPM": 4.4852, "BIO": 0.6671, "HUM": 25.8576, "IOM": 2.7, **SITE})
    press(wizard, "Save")
    assert wizard.focusWidget() is control(wizard, "Number of years")
    fill(wizard, {"Number of years": 2, "Years of monthly output": 1})
    press(wizard, "Save and Continue")
    assert "A new period, from 1854" in words(wizard)
    result = rc.run(rc.read_scenario(wizard.path))
    assert pools(result.monthly.iloc[1]) == pytest.approx([0.1140, 4.4455, 0.6651, 25.8551], abs=1e-4)
    assert result.reported().sum() == 14


@pytest.mark.parametrize(
    ("how", "method"), [("Equilibrium", "Equilibrium at the measured 50"), ("Pedotransfer", "Weihermüller")]
)
def test_start_from_one_measured_total(user, wizard, how, method):
    press(wizard, "One measured total")
    fill(wizard, SITE)
    press(wizard, "Save")
    assert "Total carbon is missing" in wizard.banner.text()
    fill(
        wizard,
        {
            "Total carbon": 50,
            "Find the pools by": how,
            **({"Number of years": 5} if how == "Pedotransfer" else {}),
        },
    )
    press(wizard, "Save and Run")
    dialog = user.window("ForwardDialog")
    assert list(dialog.done[0][0].monthly.iloc[0][["total_t_ha", "iom_t_ha"]]) == printed("50.0000 4.2201")
    assert method in dialog.notices.text()


def test_a_rotation_another_ratio_and_another_model(user, wizard):
    user.will(({"Total carbon": 33.8}, "Use this"))
    press(wizard, "From total carbon")
    fill(wizard, SITE)
    press(wizard, "Save and Continue")

    def rotate(dialog):
        fill(dialog, {"Land management to add": "grass"})
        for text in ("Add", "Move up"):
            press(dialog, text)
        fill(dialog, {"Land management to add": "winter"})
        user.will("Add it")
        press(dialog, "OK")

    press(wizard, "Same land management?")
    user.will(rotate)
    press(wizard, "Rotation")
    press(wizard, "Same DPM/RPM ratio?")
    fill(wizard, {"Number of years": 3, "Kind of vegetation": "Unimproved"})
    keys(wizard, "A")
    fill(wizard, {"Model": "C-TOOL"})
    fill(wizard, {"Soil C/N ratio": 12})
    press(wizard, "Save")
    saved = rc.read_scenario(wizard.path)
    assert [land.path.stem for _, _, land in saved.calendar()] == [
        "grass",
        "barley_unmanured",
        "winter_wheat",
    ]
    assert (saved.start.iom_t_ha, saved.periods[0].dpm_rpm_ratio) == (printed("2.702"), 0.67)
    assert saved.options == rc.Options(
        model="ctool",
        ctool=rc.CToolSettings(soil_cn_ratio=12),
        century=rc.CenturySettings(temperature_curve="arctangent"),
    )


def test_periods_are_rearranged_on_the_review_page(user, main):
    wizard = user.open("scenario/hoosfield_fym_1852_1871.toml")
    keys(wizard, "3")
    table = wizard.review_page.table

    def years():
        return list(table.frame["Years"])

    table.selectRow(2)
    user.will(({"Second part begins in": 1900}, "Split"))
    press(wizard, "Split")
    press(wizard, "Save")
    assert years() == [20, 5, 23, 101]
    assert december(rc.run(rc.read_scenario(wizard.path)), 2000)["total_t_ha"] == printed("32.609")
    for text, expected in [
        ("Move up", [20, 5, 101, 23]),
        ("Duplicate", [20, 5, 101, 101, 23]),
        ("Move down", [20, 5, 101, 23, 101]),
        ("Remove", [20, 5, 101, 23]),
        ("Undo", [20, 5, 101, 23, 101]),
    ]:
        press(wizard, text)
        assert years() == expected
    table.selectRow(0)
    press(wizard, "Insert before")
    assert "Period 1 of 6: 1852-1852" in words(wizard)


def test_two_hundred_periods_change_at_once(user, main, samples):
    made = rc.read_scenario(samples / "scenario/hoosfield_unmanured.toml")
    rc.write_scenario(
        rc.Scenario(start=made.start, first_year=1852, periods=[made.periods[0].split(1)[0]] * 200),
        samples / "scenario/long.toml",
    )
    main.session.look()
    wizard = user.open("scenario/long.toml")
    assert wizard.page is wizard.review_page
    shortcut(wizard.review_page.table, Key.Key_A)
    user.will(({"Land management": "grass", "Rain factor": 0.9}, "Change them"))
    press(wizard, "Edit")
    press(wizard, "Save")
    assert {(p.rotation[0].name, p.rain_factor, p.years) for p in rc.read_scenario(wizard.path).periods} == {
        ("grass.dat", 0.9, 1)
    }
    timeline = wizard.review_page.timeline
    QTest.mouseClick(
        timeline, Qt.MouseButton.LeftButton, pos=timeline.rect().topRight() - timeline.rect().topLeft()
    )
    assert wizard.review_page.table.selected_rows() == [199]


def test_a_mistake_on_another_page_is_shown_there(user, main):
    wizard = user.open("scenario/hoosfield_fym_annual.toml")
    wizard.show_period(1)
    fill(wizard, {"Number of years": "1o"})
    keys(wizard, "1")
    press(wizard, "Save")
    assert wizard.banner.text().startswith('Not saved: Period 2: Number of years: "1o" is not a number')
    assert wizard.focusWidget().text() == "1o"


def test_emptying_a_box_and_typing_gives_what_was_typed(user, main):
    wizard = user.open("scenario/short_term_example.toml")
    fill(wizard, {"Years of monthly output": 1, "HUM radiocarbon age": 5})
    press(wizard, "Save")
    saved = rc.read_scenario(wizard.path)
    assert (saved.periods[0].monthly_years, saved.start.hum_age_years) == (1, 5)


def test_years_as_people_write_them():
    assert parse_years("1933; 1912 and 1943 - 1945, 1950 to 1951") == [
        1912,
        1933,
        1943,
        1944,
        1945,
        1950,
        1951,
    ]
    for text in ("", "19x2", "1943-45"):
        with pytest.raises(rc.InputError):
            parse_years(text)


def test_years_typed_but_not_overridden_are_asked_about(user, main):
    wizard = user.open("scenario/short_term_example.toml")
    keys(wizard, "3")
    fill(wizard, {"Years to override": 1853, "Land management for these years": "bare_fallow.dat"})
    user.will("Override them")
    press(wizard, "Save")
    assert rc.read_scenario(wizard.path).overrides[0].years == (1853,)
    press(wizard, "Change")
    user.will("Leave them out")
    press(wizard, "Save")
    assert rc.read_scenario(wizard.path).overrides == ()


def test_periods_ticked_as_the_same_follow_the_start(user, main):
    wizard = user.open("scenario/hoosfield_fym_annual.toml")
    fill(wizard, {"DPM/RPM ratio": 0.25})
    assert "3 periods" in wizard.banner.text()
    press(wizard, "Save")
    assert [each.dpm_rpm_ratio for each in rc.read_scenario(wizard.path).conditions()] == [0.25] * 4


def test_values_passed_on_the_way_capture_no_period(user, main):
    wizard = user.open("scenario/hoosfield_unmanured.toml")
    for key in [Key.Key_Up] * 3 + [Key.Key_Down] * 3:
        QTest.keyClick(control(wizard, "Land management"), key)
    for kind in ("Short term", "Equilibrium"):
        press(wizard, kind)
    assert not wizard.modified


def test_a_picker_takes_only_the_file_that_it_asked_for(user, main, samples):
    wizard = user.open("scenario/hoosfield_unmanured.toml")
    fill(wizard, {"Land management": "Create a new one"})
    shutil.copy(samples / "landman/grass.dat", samples / "landman/another.dat")
    main.session.look()
    assert not wizard.modified
    fill(editor := user.window("ManagementEditor"), {"Description": "mine"})
    user.will("Save")
    press(editor, "Save")
    assert wizard.state["outline"]["start"]["management"] == "../landman/mine.dat"


def test_a_look_at_another_start_changes_nothing(user, main):
    wizard = user.open("scenario/hoosfield_unmanured.toml")
    press(wizard, "One measured total")
    fill(wizard, {"Total carbon": 40, "Find the pools by": "Pedotransfer"})
    press(wizard, "Short term")
    press(wizard, "One measured total")
    assert wizard.state["outline"]["start"] == {"method": "total", "total_t_ha": 40, "iom_t_ha": 2.7}
    fill(wizard, {"IOM": "", "Find the pools by": "Equilibrium"})
    assert "iom_t_ha" not in wizard.state["outline"]["start"]
