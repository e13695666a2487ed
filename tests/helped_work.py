"""Work that a helper process can import, for the tests of sharing it."""

import os
import subprocess
import sys
import time


def slow_square(job, number):
    """The square, and the process that found it. A helper leaves a mark, and then meets the fault."""
    caller, folder, fault = job
    if os.getpid() != caller:
        (folder / "helped").touch()
        if fault == "exit":
            os._exit(1)
        if fault == "raise":
            raise MemoryError
    time.sleep(0.02)
    return number**2, os.getpid()


def share_the_pipe(marker):
    """Start a process that holds this one's output open for as long as the marker, which it makes, exists."""
    program = (
        "import pathlib, sys, time; marker = pathlib.Path(sys.argv[1]); marker.touch()\n"
        "while marker.exists(): time.sleep(0.05)"
    )
    subprocess.run([sys.executable, "-c", program, marker], stdin=subprocess.DEVNULL, stdout=1, check=True)
