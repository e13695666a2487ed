"""A second Python process that does work for this one, so that the work has a core to itself.

`multiprocessing` would run the user's own script again in each new process on Windows and macOS, which breaks
any script that does not guard against that. A helper loads only what its work needs. It talks over its
standard input and output, and ends when they close.
"""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from threading import Lock
from typing import Any

_FLAG = "--helper-process"
_PROGRAM = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"
_is_our_build = False


class HelperError(Exception):
    """The helper could not start, has ended, or met an error in the work."""


def serve() -> None:
    """In the helper: answer calls until there are no more."""
    with open(0, "rb", closefd=False) as calls, open(1, "wb", closefd=False) as answers:
        sys.stdout = sys.stderr
        while calls.peek(1):
            function, arguments = pickle.load(calls)
            pickle.dump(function(*arguments), answers, pickle.HIGHEST_PROTOCOL)
            answers.flush()


def serve_if_asked() -> None:
    """For the standalone build, which has no Python to start, and so starts itself again."""
    global _is_our_build
    _is_our_build = True
    if sys.argv[1:] == [_FLAG]:
        with suppress(Exception):  # the build would show it in a box, and the caller meets it again anyway
            serve()
        sys.exit()


def _command() -> list[str]:
    if _is_our_build:
        return [sys.executable, _FLAG]
    if getattr(sys, "frozen", False) or not Path(sys.executable or "").name.lower().startswith("python"):
        raise HelperError("Python is part of another program here.")
    return [sys.executable, "-c", _PROGRAM, *map(str, sys.path)]


class Helper:
    def __init__(self) -> None:
        self._pipes_in_use, self._is_stopped = Lock(), False
        try:
            self._process = subprocess.Popen(
                _command(),
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except OSError as error:
            raise HelperError(error) from None

    def call(self, function: Callable[..., Any], *arguments: object) -> Any:
        calls, answers = self._process.stdin, self._process.stdout
        assert calls and answers
        try:
            with self._pipes_in_use:
                pickle.dump((function, arguments), calls, pickle.HIGHEST_PROTOCOL)
                calls.flush()
                return pickle.load(answers)
        except Exception as error:  # a broken pipe, or anything but an answer in it
            self._is_stopped = True
            raise HelperError(error) from None
        finally:
            if self._is_stopped:
                self.stop()

    def stop(self) -> None:
        """End it at once. A call that is under way raises HelperError, and closes the pipes itself.

        Closing them here would wait for that call, which never ends if another process has inherited
        them, as the console's host can when a helper is killed while it starts.
        """
        self._is_stopped = True
        self._process.kill()
        self._process.wait()
        if self._pipes_in_use.acquire(blocking=False):
            with suppress(OSError), self._process:
                pass
            self._pipes_in_use.release()
