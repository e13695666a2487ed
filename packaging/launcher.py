"""The standalone build's entry point. Started as `rothc` it is the command line, and otherwise the window."""

import sys
from pathlib import Path

if Path(sys.executable).stem.lower() == "rothc":
    from rothc_core.cli import main as command_line

    sys.exit(command_line())

from rothc_desktop.app import main

sys.exit(main())
