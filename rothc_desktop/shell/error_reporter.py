"""What happens on an unexpected error while the program runs."""

from __future__ import annotations

import traceback
from contextlib import suppress
from pathlib import Path
from types import TracebackType

from ..state.error_log import log_error
from ..state.session import Session
from ..state.waiting import Cancelled
from ..widgets.document import Document
from ..widgets.messages import tell
from ..widgets.task import front_window


class ErrorReporter:
    """Logs and shows an unexpected error, having first made sure that unsaved edits are safe."""

    def __init__(self, session: Session | None, log: Path) -> None:
        """There is no `session` until a workspace is open."""
        self.session, self._log, self._showing = session, log, False

    def __call__(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        if isinstance(error, Cancelled):
            return
        for window in self.session.windows if self.session else ():
            if isinstance(window, Document):
                with suppress(Exception):
                    window.keep_draft()
        details = "".join(traceback.format_exception(kind, error, trace))
        where = log_error(self._log, details)
        if not self._showing:
            self._showing = True
            text = (
                "Something unexpected went wrong, and the last step was not completed. Your edits are "
                f"still there; save them.\n\n{kind.__name__}: {error}\n\n{where}"
            )
            tell(front_window(), text, problem=True, details=details)
            self._showing = False
