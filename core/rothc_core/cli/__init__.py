"""The `rothc` command. Results go to standard output, notices to standard error."""

from __future__ import annotations

import errno
import io
import os
import sys
from collections.abc import Sequence

from ..inputs.problems import InputError
from .arguments import build_parser
from .flags import cure


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command. The status is 0, or 2 for bad input."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    arguments = build_parser().parse_args(argv)
    # These are slow to import, so only once --help and mistakes are out of the way.
    if arguments.command in ("history", "stocks", "experiment"):
        from . import study as commands
    elif arguments.command in ("plot", "report", "methods", "send", "open"):
        from . import publishing as commands  # type: ignore[no-redef]
    elif arguments.command == "map":
        from . import maps as commands  # type: ignore[no-redef]
    else:
        from . import commands  # type: ignore[no-redef]
    from .console import check_outputs

    try:
        check_outputs(arguments)
        name = arguments.command.replace("-", "_")
        getattr(commands, f"{name}_" if name in ("open", "map") else name)(arguments)
        sys.stdout.flush()
    except InputError as error:
        print(f"rothc: error: {error}{cure(error)}", file=sys.stderr)
        return 2
    except OSError as error:
        # The reader has gone, as in `rothc run ... | head`. Windows calls that an invalid argument.
        if error.errno not in (errno.EPIPE, errno.EINVAL) or error.filename:
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return 130
    return 0
