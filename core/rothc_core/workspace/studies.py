"""From a figure's outline to its study, reading or running each source as it is now."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

from ..analysis import comparison, overlays
from ..analysis.calibration import fit
from ..analysis.carrying_on import extended
from ..analysis.changes import Change, what_if
from ..analysis.experiment.result import run_experiment
from ..analysis.overlays import Overlay
from ..analysis.statistics import evaluate_all
from ..analysis.stocks import at_depth
from ..analysis.study import (
    Course,
    MapSource,
    Study,
    Subject,
    series_of,
    subject_of_experiment,
    subject_of_result,
    with_overlay,
)
from ..analysis.uncertainty import Ranges, uncertainty
from ..formats.experiment import outline as experiments
from ..formats.experiment.building import Sheets
from ..formats.experiment.file import read_outline
from ..formats.figure import check_shape
from ..formats.files import MissingFileError, Stamp, resolve, stamp
from ..formats.history.library import library_files
from ..formats.maps.record import run_of
from ..formats.measured.file import read_measurements
from ..formats.outline import Outline
from ..formats.plain_toml import keys_of, only
from ..formats.rasters.extra import require_extra
from ..formats.rasters.names import is_raster
from ..formats.scenario.file import read_scenario
from ..formats.tables import ReadOptions
from ..inputs.measurements import Measurements
from ..inputs.notices import Kind, Notice
from ..inputs.problems import InputError, located
from ..inputs.scenario import Scenario
from ..inputs.trend import Trend
from ..models.result import Result, run
from . import stored_run
from .folders import is_experiment, is_figure, is_map, is_result, peek_inputs, short_name

_TOTAL = ("total_t_ha",)


class Sources:
    """Makes one study. Afterwards, even if that fails, `stamps` has every file that it rests on."""

    def __init__(
        self, for_scenarios: ReadOptions | None = None, for_measured: ReadOptions | None = None
    ) -> None:
        self._for_scenarios, self._for_measured = for_scenarios, for_measured
        self.stamps: dict[Path, Stamp] = {}

    def _note(self, files: Iterable[Path]) -> None:
        for path in files:
            self.stamps.setdefault(path, stamp(path))

    def _measured(self, source: Outline, own: Path | None) -> tuple[Measurements | None, list[Notice]]:
        """A fault in the points that a source names is an error; in the scenario's own, a warning."""
        path = (Path(source["measured"]) if source["measured"] else None) if "measured" in source else own
        if path is None:
            return None, []
        self._note([path])
        if "measured" in source:
            return read_measurements(path, self._for_measured), []
        try:
            return read_measurements(path), []
        except InputError as error:
            return None, [Kind.MISSING.warning(f"The measurements are not shown. {error}")]

    def _of_result(self, source: Outline, path: Path) -> Subject:
        self._note([stored_run.companion(path, ".run.json")])
        stored = stored_run.load(path)
        stale, own, files = stored.check()
        if files is None and (unread := stored.scenario_path):
            files = (unread, *(resolve(unread.parent, name) for name in peek_inputs(unread)))
        self._note(files or ())
        measured, doubts = self._measured(source, own)
        measured = measured and at_depth(measured, stored.depth_cm)
        caveat = f" ({stored_run.STALE})" if stale else ""
        title = stored.title + caveat
        rows = stored.rows(every_month=source.get("every_month", False))
        course = Course(
            key=str(source["id"]),
            title=title,
            treatment=title.replace(f" ({stored.model_label})", ""),
            caveat=caveat,
            model=stored.model_label,
            depth_cm=stored.depth_cm,
            table=stored.table,
            series=series_of(title, stored.table, rows, source.get("items", _TOTAL), measured),
            evaluations=evaluate_all(stored.table, measured),
        )
        notices = [
            *stored.notices,
            *doubts,
            *(each for found in course.evaluations for each in found.notices),
        ]

        if source.get("model", stored.model) != stored.model:
            notices.append(
                Kind.MISMATCH.warning(f"{path.name} is a stored result, so it keeps the model that made it.")
            )

        @cache
        def result() -> Result:
            scenario = stored.scenario()
            if stale:
                raise stored.stale_error()
            return run(scenario)

        return Subject(
            title=title,
            courses=[course],
            notices=[stored.stale_notice(), *notices] if stale else notices,
            result=result if stored.scenario_path else None,
            measured=measured,
        )

    def _of_scenario(self, source: Outline, path: Path) -> Subject:
        scenario = read_scenario(path, self._for_scenarios)
        self._note(scenario.files())
        measured, doubts = self._measured(source, stored_run.measured_path(scenario.measured, path))
        result = run(scenario.with_model(source["model"]) if "model" in source else scenario)
        items, every_month = source.get("items", _TOTAL), source.get("every_month", False)
        subject = subject_of_result(result, str(source["id"]), measured, items, every_month=every_month)
        return replace(subject, notices=[*subject.notices, *doubts])

    def _of_experiment(self, source: Outline, path: Path) -> Subject:
        if source.get("measured"):
            raise InputError(
                f"{path.name} is an experiment, which has its own samples. Name no measurements for it."
            )
        outline, sheets = read_outline(path), Sheets(path.parent)
        self._note(resolve(path.parent, name) for name in experiments.references(outline))
        self._note(library_files(sheets.library(outline)))
        with located(path.name):
            result = run_experiment(sheets.build(outline | only(source, ["model"]), path))
        items, every_month = source.get("items", _TOTAL), source.get("every_month", False)
        return subject_of_experiment(result, str(source["id"]), items, every_month=every_month)

    def _of_raster(self, source: Outline, path: Path) -> Subject:
        require_extra()
        from ..formats.rasters.pictures import read_picture

        picture, made = read_picture(path), run_of(path)
        self._note(made.stamps if made else ())
        why = made.why_stale() if made else ""
        caveat = f" ({stored_run.STALE})" if why else ""
        return Subject(
            title=picture.title + caveat,
            courses=(),
            map=MapSource(str(source["id"]), picture, path.parent.name, caveat),
            notices=[Kind.MISMATCH.warning(f"{why} Run the map again.", "stale")] if why else (),
        )

    def _subject(self, source: Outline) -> Subject:
        self._note([path := Path(source["file"]).absolute()])
        if not path.exists():
            raise MissingFileError(path)
        if is_figure(path):
            raise InputError(
                f"{path.name} is a figure. A figure can only draw results, scenarios and experiments."
            )
        if is_map(path):
            raise InputError(f"{path.name} is a map's set-up. Run it, and draw the .tif files that it makes.")
        if is_raster(path):
            return self._of_raster(source, path)
        read = self._of_experiment if is_experiment(path) else self._of_scenario
        subject = (self._of_result if is_result(path) else read)(source, path)
        return replace(subject, is_drawn=source.get("drawn", True))

    def study(self, outline: Outline) -> Study:
        """Of an outline whose files are named in full."""
        check_shape(outline)
        sources = outline.get("source", [])
        subjects = _told_apart(list(map(self._subject, sources)), [Path(each["file"]) for each in sources])
        study = Study(subjects)
        if tool := outline.get("tool"):
            by_id = {source["id"]: subject for source, subject in zip(sources, subjects, strict=True)}
            subject, baseline = by_id[tool["subject_source"]], by_id.get(tool.get("baseline_source"))
            study = with_overlay(subjects, _overlay(tool, subject, baseline), subject, baseline)
        return replace(study, description=outline.get("description") or study.description)


def _told_apart(subjects: Sequence[Subject], files: Sequence[Path]) -> list[Subject]:
    """Subjects with the same title get their files' names, and like treatments those of their experiments."""
    titles = [subject.title for subject in subjects]
    treatments = [title for subject in subjects for title in {course.title for course in subject.courses}]
    named = list(zip(titles, map(short_name, files), strict=True))
    apart = []
    for number, (subject, file) in enumerate(zip(subjects, files, strict=True), 1):
        mark = ""
        if named.count((subject.title, short_name(file))) > 1:  # as in two workspaces
            mark = f" [{short_name(file)}, no. {number}]"
        elif titles.count(subject.title) > 1:
            mark = f" [{short_name(file)}]"
        title, courses = subject.title + mark, []
        for course in subject.courses:
            if subject.experiment is None:
                course = replace(course, title=title, treatment=course.treatment + mark)
            elif treatments.count(course.title) > 1:
                course = replace(course, title=f"{course.title} ({title})")
            courses.append(replace(course, experiment=title) if subject.experiment else course)
        apart.append(replace(subject, title=title, courses=courses))
    return apart


def _scenario_of(subject: Subject) -> Scenario:
    if subject.result is None:
        raise InputError(
            f"The figure's analysis needs a scenario, and {subject.title} has none. Remove it from the "
            "figure."
        )
    return subject.result().scenario


def _overlay(tool: Outline, subject: Subject, other: Subject | None) -> Overlay:
    """Do again what a tool of the graph window did."""
    if tool["name"] == "compare" and other:
        if subject.experiment or other.experiment:
            raise InputError(
                "Compare works on scenarios. For an experiment, draw differences from a baseline."
            )
        (ours,), (theirs,) = subject.courses, other.courses
        return overlays.of_comparison(
            comparison.compare(ours.table, theirs.table), other.title, (ours.model, theirs.model)
        )
    scenario, baseline = _scenario_of(subject), _scenario_of(other) if other else None
    if tool["name"] == "calibrate":
        points = subject.measured or Measurements()
        return overlays.of_fit(
            fit(scenario, points, plant_input=tool.get("periods", True), **only(tool, ("start", "iom")))
        )
    if tool["name"] == "fao":
        return overlays.of_fao(
            scenario, [run(each) for each in comparison.fao_scenarios(scenario, tool.get("first_year"))]
        )
    if tool["name"] == "models":
        results = comparison.compare_models(scenario)
        gains = comparison.gains_by_model(results, baseline) if baseline else {}
        return overlays.of_models(results, gains, subject.measured)
    if tool["name"] == "uncertainty":
        ranges = Ranges(**only(tool, keys_of(Ranges)))
        return overlays.of_uncertainty(uncertainty(scenario, ranges, baseline), ranges, baseline)
    last = max(scenario.last_year, tool.get("last_year", scenario.last_year))
    base = run(extended(scenario, last, **only(tool, ("repeat_years", "future_weather"))))
    change, trend = Change(**only(tool, keys_of(Change))), Trend(**only(tool, keys_of(Trend)))
    changed = None
    if change != Change() or trend:
        changed = run(what_if(base.scenario, change, tool.get("first_year"), trend=trend))
    return overlays.of_what_if(scenario, base, changed, change, trend, tool.get("first_year"))


def study_of(outline: Outline) -> Study:
    return Sources().study(outline)
