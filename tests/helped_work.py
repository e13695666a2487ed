"""Work that a helper process can import, for the tests of sharing it."""

import os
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
