"""Slow work on another thread, with progress and Cancel."""

from __future__ import annotations

import gc
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any, TypeVar

from PySide6.QtCore import QEventLoop, QObject, Qt, QTimer
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QApplication, QDialog, QLabel, QProgressBar, QPushButton, QVBoxLayout, QWidget

from ..state.waiting import Cancelled, Progress
from .properties import setup

T = TypeVar("T")
_PATIENCE_S = 0.2
_threads: list[threading.Thread] = []


class Waiting(QDialog):
    def __init__(self, parent: QWidget | None, text: str) -> None:
        super().__init__(parent)
        setup(self, windowTitle="Please wait", minimumWidth=340)
        self.setWindowModality(Qt.WindowModality.ApplicationModal)
        self.cancelled = False
        self.label = QLabel(text, textFormat=Qt.TextFormat.PlainText)
        self.bar = setup(QProgressBar(), maximum=0, accessibleName="Progress")
        self.button = QPushButton("Cancel")
        self.button.clicked.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addWidget(self.label)
        layout.addWidget(self.bar)
        layout.addWidget(self.button, alignment=Qt.AlignmentFlag.AlignRight)

    def show_until(self, is_over: Callable[[], bool]) -> None:
        """Stay on show, asking many times a second. `is_over` may also bring the progress up to date."""
        loop, timer = QEventLoop(), QTimer(self, interval=30)

        def check() -> None:
            if is_over():
                loop.quit()

        timer.timeout.connect(check)
        timer.start()
        self.show()
        loop.exec()
        timer.stop()
        self.hide()

    def reject(self) -> None:
        self.cancelled = True
        self.label.setText("Stopping…")
        self.button.setEnabled(False)

    def closeEvent(self, event: QCloseEvent) -> None:
        event.ignore()
        self.reject()


def front_window() -> QWidget | None:
    """The active window, as a parent for a dialog. One that has just closed would take the dialog with it."""
    active = QApplication.activeWindow()
    return active if active and active.isVisible() else None


def is_busy() -> bool:
    """Whether some slot is waiting for work, so that starting more would nest inside it."""
    return isinstance(QApplication.activeModalWidget(), Waiting)


def _collect_when_idle() -> None:
    """Qt objects must die on the GUI thread, so Python's collector is held back while workers run."""
    _threads[:] = [thread for thread in _threads if thread.is_alive()]
    if _threads:
        QTimer.singleShot(500, _collect_when_idle)
    else:
        gc.enable()


def _started(work: Callable[[], T]) -> tuple[threading.Thread, Future[T]]:
    future = Future[T]()

    def run() -> None:
        try:
            future.set_result(work())
        except BaseException as error:
            future.set_exception(error)

    gc.disable()
    _threads.append(thread := threading.Thread(target=run, daemon=True))
    thread.start()
    return thread, future


class Background(QObject):
    """Work that the user does not wait for. Only the outcome of what was last asked for is handed on."""

    def __init__(self, parent: QObject, done: Callable[[Any], None]) -> None:
        super().__init__(parent)
        self._done = done
        self._wanted: Callable[[], Any] | None = None
        self._running: tuple[threading.Thread, Future[Any]] | None = None
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._look)

    def start(self, work: Callable[[], Any], after_ms: int = 0) -> None:
        """`work` must not touch Qt."""
        self._wanted = work
        self._timer.start(after_ms)

    def stop(self) -> None:
        self._timer.stop()
        if self._running:
            self._running[0].join(2)
        self._wanted = self._running = None

    def _look(self) -> None:
        if is_busy() or (self._running and not self._running[1].done()):
            self._timer.start(15)
        elif self._wanted:
            self._running, self._wanted = _started(self._wanted), None
            _collect_when_idle()
            self._timer.start(15)
        elif self._running:
            future, self._running = self._running[1], None
            self._done(future.result())


def wait_for(parent: QWidget | None, text: str, work: Callable[[Progress], T], *, writes: bool = False) -> T:
    """The result of `work`, which must not touch Qt. Raises what it raises, or Cancelled.

    `work` may call its argument with the fraction done, which is also where Cancel stops it. Work that
    `writes` files is always waited for, so that nothing changes on disk after the dialog has gone.
    """
    stop, fraction = threading.Event(), [-1.0]

    def progress(done: float) -> None:
        if stop.is_set():
            raise Cancelled
        fraction[0] = done

    thread, future = _started(lambda: work(progress))
    thread.join(_PATIENCE_S)
    if thread.is_alive():
        dialog = Waiting(parent, text)

        def is_over() -> bool:
            gc.collect(0)
            if fraction[0] > 0:
                dialog.bar.setMaximum(100)
                dialog.bar.setValue(int(100 * fraction[0]))
            if dialog.cancelled:
                stop.set()
            return not thread.is_alive() or (dialog.cancelled and not writes)

        dialog.show_until(is_over)
        dialog.deleteLater()
    _collect_when_idle()
    if not future.done() or (stop.is_set() and not writes):
        raise Cancelled
    return future.result()


class DialogWaiter:
    """Waits behind a dialog over the active window."""

    def wait_for(self, text: str, work: Callable[[Progress], T]) -> T:
        return wait_for(front_window(), text, work)

    def is_busy(self) -> bool:
        return is_busy()
