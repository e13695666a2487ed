"""`python run.py benchmark [NAME...]`, with the names below.

Figures are printed, never asserted.
"""

import importlib
import os
import platform
import sys

if __name__ == "__main__":
    print(
        f"Python {platform.python_version()}, {platform.system()} {platform.machine()}, "
        f"{os.cpu_count()} cores"
    )
    importlib.import_module("measure")  # puts the tests' helpers on the path
    for name in sys.argv[1:] or (
        "model",
        "century",
        "window",
        "experiment",
        "figures",
        "sites",
        "maps",
        "scale",
        "limits",
    ):
        importlib.import_module(f"bench_{name}").main()
