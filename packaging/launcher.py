"""The standalone build's entry point. Started as `rothc` it is the command line, and otherwise the window."""

import sys
from pathlib import Path

from rothc_core.analysis.helper_process import serve_if_asked

serve_if_asked()
if Path(sys.executable).stem.lower() == "rothc":
    from rothc_core import cli

    sys.exit(cli.main())
else:
    from rothc_desktop import app

    sys.exit(app.main())
