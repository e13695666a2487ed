"""The map window: a set-up with its layers, and the results of running it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QTabWidget

from rothc_core.formats.files import Stamp, natural_order, safe_name, stamp, unused_path
from rothc_core.formats.maps import setup as setups
from rothc_core.formats.maps.record import RECORD_ENDING, MapRun, read_run
from rothc_core.formats.maps.survey import Survey, survey
from rothc_core.formats.outline import Outline
from rothc_core.formats.plain_toml import updated
from rothc_core.inputs.layers import LAYERS, layer_named_by
from rothc_core.inputs.map_setup import layers_of
from rothc_core.inputs.problems import InputError, listing
from rothc_core.inputs.questions import Question
from rothc_core.output.maps.running import run_map

from ..state.session import Session
from ..widgets.controls import STRETCH, Choice, button, column, guarded, label
from ..widgets.document import Document, State
from ..widgets.messages import CANCEL, ask
from ..widgets.properties import setup
from ..widgets.study_exports import say_saved
from ..widgets.task import Background, wait_for
from ..widgets.window import Prompt, ask_file_name, dropped_files
from .layers import LayersPanel
from .results import ResultsPage
from .settings import Settings

_PAUSE_MS = 400  # in typing, after which the layers are looked at again
_MOST_FOLLOWED = 50  # files of a layer that are watched for changes


def _layers_alone(outline: Outline) -> Outline:
    """All that a survey needs."""
    return setups.blank_outline() | updated(setups.used_part(outline), dict.fromkeys(setups.SCENARIOS))


def _other_origin(earlier: MapRun, outline: Outline) -> str:
    """What made the maps that this set-up would replace, unless it would only bring them up to date."""
    if earlier.is_replaced_by_other_method(outline):
        return "the other method"
    before, now = (
        [Path(name).stem for name in map(setups.used_part(each).get, setups.SCENARIOS) if name]
        for each in (earlier.outline, outline)
    )
    is_replaced = setups.prefix_of(outline) == earlier.prefix
    return " against ".join(before) if is_replaced and before != now else ""


def _surveyed(outline: Outline) -> Survey | InputError:
    try:
        return survey(setups.setup_of(outline))
    except InputError as error:
        return error


class MapWindow(Document):
    """Its state is the set-up's outline, with every file named in full."""

    kind, noun, help_page = "map", "Map", "maps.md"
    is_an_input = False

    def __init__(self, session: Session) -> None:
        super().__init__(session, 1200, 700)
        setup(self, acceptDrops=True)
        self.survey: Survey | None = None
        #: What was last sent to be surveyed, and the record that was last read, each with its stamps.
        self._surveyed: tuple[Outline, list[Stamp]] | None = None
        self._record: tuple[tuple[Path, Stamp] | None, MapRun | None] = (None, None)
        self._surveyor = Background(self, self._show_survey)
        self.settings = Settings(session)
        self.layers, self.results = LayersPanel(session, self.settings), ResultsPage(session)
        self.tabs = setup(QTabWidget(), accessibleName="Steps")
        self.tabs.addTab(self.layers, "Layers")
        self.tabs.addTab(self.results, "Results")
        for part in (self.settings, self.layers):
            part.edited.connect(self.edit)
        self.results.exported.connect(partial(say_saved, self))
        self.saved.connect(self._refresh)
        session.changed.connect(self._refresh)
        self.lay_out(
            self.tabs,
            *self.history_buttons,
            button("&Run", self, self.run, icon="run", main=True),
            STRETCH,
            button("&Save", self, self.save),
            button("Save &As…", self, lambda: self.save(new_name=True)),
            above=(self.disk_banner,),
        )

    # The file

    def blank(self) -> State:
        return setups.blank_outline()

    def read(self, path: Path) -> State:
        return setups.read_setup(path)

    def validate(self) -> None:
        try:
            setups.check_shape(self.state)
        except InputError as error:
            self._go_to(error)
            raise

    def destination(self, *, new_name: bool) -> Path | None:
        if self.path and not new_name:
            return self.path
        name = (
            self.path.stem
            if self.path
            else safe_name(self.state.get("description") or self.state.get("country", "Map"))
        )
        suggested = unused_path(self.session.workspace.folder(self.kind) / f"{name}.toml")
        return ask_file_name(self, self.session, self.kind, ".toml", suggested.stem)

    def write(self, path: Path) -> None:
        setups.write_setup(self.state, path)

    def may_close(self) -> bool:
        if may := super().may_close():
            self.session.changed.disconnect(self._refresh)
            self._surveyor.stop()
            self.results.stop()
        return may

    # Showing

    def show_state(self) -> None:
        self._refresh()

    def _folder(self) -> Path | None:
        return setups.results_folder(self.state, self.path)

    def _refresh(self) -> None:
        self.settings.show_outline(self.state, self._folder())
        wanted = _layers_alone(self.state)
        layers = [list(map(Path, wanted.get(name, {}).get("files", ()))) for name in LAYERS]
        now = (wanted, [stamp(path) for files in layers for path in files])
        if now != self._surveyed:
            self._surveyed, self.survey = now, None
            self._surveyor.start(partial(_surveyed, wanted), _PAUSE_MS if self.is_typing else 0)
            for path in (path for files in layers for path in files[:_MOST_FOLLOWED]):
                self.session.follow(path)
        self.layers.show_layers(self.state, self.survey)
        run = self._last_run()
        self.results.show_run(run, run.why_stale(self.state) if run else "")

    def _show_survey(self, found: Survey | InputError) -> None:
        if isinstance(found, InputError):
            self.show_problem(found)
        self.survey = found if isinstance(found, Survey) else Survey({})
        self.layers.show_layers(self.state, self.survey)

    def _last_run(self) -> MapRun | None:
        """The one in its folder, if there is one."""
        if (folder := self._folder()) is None:
            return None
        try:
            prefix, (_, shown) = setups.prefix_of(self.state), self._record
            if shown and shown.folder == folder and stamp(folder / f"{prefix}{RECORD_ENDING}") is None:
                prefix = shown.prefix  # another country code has been typed
            record = folder / f"{prefix}{RECORD_ENDING}"
            if (now := (record, stamp(record))) != self._record[0]:
                self._record = now, read_run(folder, prefix)
                self.session.follow(record)
        except InputError as error:
            self.show_problem(error)
            return None
        return self._record[1]

    def _go_to(self, error: InputError) -> None:
        name = error.about if isinstance(error, Question) else error.field or ""
        if name in LAYERS:
            self.tabs.setCurrentWidget(self.layers)
            self.layers.select(name)
        elif name in self.settings.form.controls:
            self.tabs.setCurrentWidget(self.layers)
            self.settings.form.go_to(name)

    # Dropped files

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        dropped_files(event)

    def dropEvent(self, event: QDropEvent) -> None:
        if paths := dropped_files(event):
            # Later, so that the program that they came from is not kept waiting.
            QTimer.singleShot(0, self, guarded(self, partial(self.take_files, paths)))

    def _ask_layer(self, paths: Sequence[Path]) -> str | None:
        choice = Choice(
            "Layer", {name: LAYERS[name].label for name in layers_of(setups.method_of(self.state))}
        )
        choice.choose(self.layers.name)
        asking = label(f"Which layer is {listing((path.name for path in paths), 3)}?")
        return Prompt(self, "Which layer?", column(asking, choice), "OK", lambda: choice.key).ask()

    def take_files(self, paths: Sequence[Path]) -> None:
        """Each goes to the layer that its name suggests. Of the others, the user is asked."""
        files = sorted((file for path in paths for file in setups.rasters_in(path)), key=natural_order)
        used, layers = layers_of(setups.method_of(self.state)), dict[str, list[Path]]()
        for series in setups.in_series(files):
            name = layer_named_by(series[0].stem)
            if name not in used or name in layers:
                name = self._ask_layer(series)
            if name:
                layers.setdefault(name, []).extend(series)
        outline = self.state
        for name, own in layers.items():
            outline = setups.with_more_files(outline, name, own)
        self.edit(outline)
        self.tabs.setCurrentWidget(self.layers)
        if layers:
            self.layers.select(next(iter(layers)))

    # Running

    def run(self) -> None:
        self.banner.say()
        self.validate()
        state, workers = self.state, self.settings.workers.checked(optional=["cores"])
        try:
            wait_for(self, "Looking at the layers…", lambda _: survey(setups.setup_of(state)).resamplers())
        except InputError as error:
            self._go_to(error)
            raise
        if self._folder() is None:
            self.saved_file("The maps go in a folder beside their set-up, which has no name yet.")
        folder, earlier = self._folder(), self._last_run()
        assert folder is not None
        if earlier and (other := _other_origin(earlier, state)):
            text = (
                f"{folder.name} holds maps of the same names from {other}. Replace them? Save As keeps both."
            )
            if ask(self, text, ["&Replace", CANCEL], safe=True) == CANCEL:
                return
        how = {"scheduler": workers["scheduler"].strip() or None, "cores": workers.get("cores")}
        wait_for(
            self,
            "Running the map…",
            lambda progress: run_map(state, folder, progress=progress, **how),
            writes=True,
        )
        self._refresh()
        self.tabs.setCurrentWidget(self.results)
        self.banner.say(f"The maps and their totals are in {folder}.", "good")
        self.session.look()
