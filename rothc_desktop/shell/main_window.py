"""The main window: the workspace on the left, the selected file on the right."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSize, Qt, QTimer, QUrl
from PySide6.QtGui import QAction, QCloseEvent, QDesktopServices, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QLineEdit, QMainWindow, QMenu, QMenuBar, QSplitter, QStackedWidget

from rothc_core import __version__
from rothc_core.formats.century.names import schedules_in
from rothc_core.inputs.problems import InputError
from rothc_core.workspace.folders import Workspace, write_samples

from ..state.error_log import TITLE
from ..state.session import Session
from ..widgets import theme
from ..widgets.controls import action, column, guarded, holder
from ..widgets.messages import folder_to_open, tell
from ..widgets.properties import setup
from ..widgets.task import front_window, is_busy
from ..widgets.window import dropped_files, restore_geometry, save_geometry
from . import commands, file_actions
from .browser import Browser
from .commands import Command, Menu
from .overview import BROADBALK, HOOSFIELD, ISLAND, Overview
from .windows import Windows

_MOST_RECENT = 8
#: The commands that suit only some kinds of file.
_FOR_KINDS = {"export_scenario": ("scenario",), "send_selected": ("scenario", "experiment", "figure")}
_ABOUT = (
    f"RothC Desktop {__version__}\n\nAn independent implementation of RothC-26.3, the Rothamsted "
    "carbon model of "
    "K. Coleman and D. S. Jenkinson. Rothamsted Research has not endorsed it.\n\n"
    "The manual gives the sources of the models and of the examples."
)


def recent_workspaces(settings: Any) -> list[Path]:
    return [Path(name) for name in settings.value("recent", [], list) if Path(name).is_dir()]


class MainWindow(QMainWindow):
    def __init__(self, session: Session) -> None:
        super().__init__()
        setup(self, acceptDrops=True)
        self.session = session
        self.browser, self.overview, self.pages = Browser(session), Overview(session), QStackedWidget()
        self.preview: Any = None
        self.windows = Windows(self, session, lambda: self.browser.path)
        self.pages.addWidget(self.overview)
        splitter = QSplitter(childrenCollapsible=False, handleWidth=8)
        self.search = setup(
            QLineEdit(),
            placeholderText="Find a file (Ctrl+F)",
            accessibleName="Find a file",
            clearButtonEnabled=True,
        )
        self.search.textChanged.connect(self.browser.show_matching)
        self.search.returnPressed.connect(self.browser.go_to_first)
        splitter.addWidget(holder(column(self.search, self.browser)))
        splitter.addWidget(self.pages)
        splitter.setStretchFactor(1, 1)
        splitter.setSizes([440, 720])
        self.setCentralWidget(holder(column(splitter, margin=8)))
        self._actions: dict[Command, QAction] = {}
        self._fill(self.menuBar(), commands.MENU_BAR)
        self._add_toolbar()
        self.browser.moved.connect(guarded(self, self._show_selection))
        self.browser.itemActivated.connect(guarded(self, self.open_selected))
        self.browser.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.browser.addActions(
            [each for command, each in self._actions.items() if str(command.call[0]).endswith("_selected")]
        )
        session.requested.connect(self._carry_out)
        restore_geometry(self, session, QSize(1180, 680))
        self._enter_workspace()
        self.browser.setFocus()

    def _fill(self, bar: QMenuBar | QMenu, entries: Sequence[Command | Menu | None]) -> None:
        for entry in entries:
            if entry is None:
                bar.addSeparator()
            elif isinstance(entry, Command):
                made = self._action(entry, in_menu=isinstance(bar, QMenu))
                bar.addAction(made)
            else:
                bar.addMenu(menu := QMenu(entry.text, self))
                self._fill(menu, entry.entries)
                if entry is commands.RECENT:
                    self._recent = menu

    def _action(self, command: Command, *, in_menu: bool) -> QAction:
        """A menu-bar entry shows its icon in place of its text, so there it has none."""
        work = partial(self._carry_out, str(command.call[0]), command.call[1:])
        made = action(
            command.text, self, work, command.keys if in_menu else "", command.icon if in_menu else ""
        )
        made.setMenuRole(
            {"close": QAction.MenuRole.QuitRole, "about": QAction.MenuRole.AboutRole}.get(
                str(command.call[0]), QAction.MenuRole.NoRole
            )
        )
        self._actions.setdefault(command, made)
        return made

    def _add_toolbar(self) -> None:
        bar = self.addToolBar("Tools")
        bar.setMovable(False)
        bar.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        bar.toggleViewAction().setVisible(False)
        bar.setIconSize(QSize(22, 22))
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        for command in commands.TOOLBAR:
            if command is None:
                bar.addSeparator()
            else:
                made = action(
                    command.short,
                    self,
                    partial(self._carry_out, str(command.call[0]), command.call[1:]),
                    icon=command.icon,
                )
                made.setToolTip(
                    f"New {command.short.lower()}"
                    if command.call[0] == "new"
                    else command.text.replace("&", "").rstrip("…")
                )
                bar.addAction(made)

    def _carry_out(self, name: str, arguments: tuple[object, ...]) -> None:
        """Do a command. A problem is shown in the window that the user is in."""
        method = getattr(self.windows, "import_" if name == "import" else name, None) or getattr(self, name)
        try:
            guarded(self, partial(method, *arguments))()
        finally:
            self.session.look()

    def show_problem(self, error: InputError) -> None:
        tell(front_window() or self, str(error), problem=True)

    # The workspace

    def _enter_workspace(self) -> None:
        root, settings = self.session.workspace.root, self.session.settings
        recent = [root, *(path for path in recent_workspaces(settings) if path != root)][:_MOST_RECENT]
        settings.setValue("recent", [str(path) for path in recent])
        for old in self._recent.actions():
            self._recent.removeAction(old)
            old.deleteLater()
        self._recent.addActions(
            [action(str(path).replace("&", "&&"), self, partial(self.switch_to, path)) for path in recent[1:]]
        )
        self._recent.setEnabled(len(recent) > 1)
        self.setWindowTitle(f"{root.name} - {TITLE}")
        self._last_selected = str(settings.value(self.session.key("selected"), ""))
        self.search.clear()
        self.browser.select(None)
        self._show_selection()
        QTimer.singleShot(
            50, self, self._restore_selection
        )  # after the first paint: previews are slow to import

    def _restore_selection(self) -> None:
        if self._last_selected and self.browser.path is None:
            self.browser.select(self.session.workspace.root / self._last_selected)

    def switch_to(self, root: Path) -> bool:
        if root == self.session.workspace.root:
            return True
        if not self.windows.close_all():
            return False
        self._remember_selection()
        self.session.switch_to(root)
        self._enter_workspace()
        return True

    def _remember_selection(self) -> None:
        path = self.browser.path
        self.session.settings.setValue(
            self.session.key("selected"),
            path.relative_to(self.session.workspace.root).as_posix() if path else "",
        )

    def choose_workspace(self) -> None:
        if root := folder_to_open(
            self,
            "Choose a workspace: an old model26 folder, or any folder",
            self.session.workspace.root.parent,
        ):
            self.open_path(root)

    def open_path(self, path: Path) -> None:
        """Open a folder as the workspace, or a file or a folder of CENTURY's in the window that suits it."""
        if not path.is_dir() or (schedules_in(path) and not Workspace.at(path).files("scenario")):
            self.select(path)
            self.windows.open(path)
        else:
            self.switch_to(Workspace.at(path).root)

    def add_samples(self) -> None:
        write_samples(self.session.workspace.root)

    def hoosfield(self) -> None:
        paths = [self.session.workspace.folder("scenario") / name for name in HOOSFIELD]
        if not all(map(Path.exists, paths)):
            self.add_samples()
        self.windows.run_to_graph(paths)

    def broadbalk(self) -> None:
        if not (path := self.session.workspace.folder("experiment") / BROADBALK).exists():
            self.add_samples()
        self.windows.open(path, "experiment")

    def island(self) -> None:
        if not (path := self.session.workspace.folder("map") / ISLAND).exists():
            self.add_samples()
        self.windows.open(path, "map")
        window: Any = next(each for each in self.session.windows if getattr(each, "path", None) == path)
        guarded(window, window.run)()

    def show_folder(self) -> None:
        QDesktopServices.openUrl(QUrl.fromLocalFile(str(self.session.workspace.root)))

    # The selected file

    def find_file(self) -> None:
        self.search.setFocus()
        self.search.selectAll()

    def select(self, path: Path) -> None:
        self.search.clear()
        self.browser.select(path)

    def _show_selection(self) -> None:
        path = self.browser.path
        kind = self.session.workspace.kind_of(path) if path else None
        for command, each in self._actions.items():
            if command.call[0] in _FOR_KINDS:
                each.setEnabled(kind in _FOR_KINDS[str(command.call[0])])
            elif str(command.call[0]).endswith("_selected"):
                each.setEnabled(kind is not None)
        if path is None or kind is None:
            self.overview.refresh()
            self.pages.setCurrentWidget(self.overview)
            return
        if self.preview is None:
            from .preview import Preview

            self.preview = Preview(self.session)
            self.pages.addWidget(self.preview)
        self.pages.setCurrentWidget(self.preview)
        self.preview.show_file(path, kind)

    def open_selected(self) -> None:
        if path := self.browser.path:
            self.windows.open(path)

    def duplicate_selected(self) -> None:
        if self.browser.path and (copy := file_actions.duplicate(self, self.session, self.browser.path)):
            self.session.look()
            self.select(copy)

    def delete_selected(self) -> None:
        if path := self.browser.path:
            file_actions.delete(self, self.session, path)

    def send_selected(self) -> None:
        if path := self.browser.path:
            self.send(path)

    def send(self, path: Path) -> None:
        from .projects import send

        send(front_window() or self, self.session, path)

    def open_project(self, path: Path | None = None) -> None:
        from .projects import receive

        if (received := receive(self, self.session, path, self.switch_to)) is not None:
            self.session.look()
            self.select(received)

    def export_scenario(self, suffix: str) -> None:
        if path := self.browser.path:
            file_actions.export_scenario(self, self.session, path, suffix)

    # The rest

    def set_theme(self, name: str) -> None:
        self.session.settings.setValue("theme", name)
        theme.apply_theme(name)
        self.browser.refill()

    def about(self) -> None:
        tell(self, _ABOUT)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        dropped_files(event)

    def dropEvent(self, event: QDropEvent) -> None:
        if paths := dropped_files(event):
            # Later, so that the program that they came from is not kept waiting.
            QTimer.singleShot(0, self, partial(self._carry_out, "open_all", (paths,)))

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(not is_busy() and self.windows.close_all())
        if event.isAccepted():
            self._remember_selection()
            save_geometry(self, self.session)
