"""The Windows installer, from the standalone program in dist/.

installer.py make   needs NSIS and Pillow; also on Linux, from a program that was built for Windows
installer.py try    on Windows: installs it for this user, tries it, and uninstalls it
"""

from __future__ import annotations

import os
import runpy
import shutil
import subprocess
import sys
import time
from pathlib import Path

from build import PROGRAMS, ROOT
from smoke import smoke_test

VERSION = runpy.run_path(str(ROOT / "core/rothc_core/_version.py"))["__version__"]
SETUP = PROGRAMS.with_name(f"RothC-Desktop-{VERSION}-setup.exe")
_KEY = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\RothC Desktop"


def _expect(is_so: object, otherwise: str) -> None:
    if not is_so:
        sys.exit(otherwise)


def make() -> None:
    from PIL import Image

    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")
    compiler = shutil.which("makensis") or shutil.which("makensis", path=usual) or ""
    _expect(compiler, "The installer is made with NSIS. Install that from nsis.sourceforge.io.")
    _expect((PROGRAMS / "rothc.exe").exists(), "First build the program on Windows: python run.py build")
    Image.open(ROOT / "resources/icons/app.png").save(icon := ROOT / "build" / "app.ico")
    # NSIS for Windows makes only 32-bit installers, and a Wine without 32-bit parts runs only the others.
    target = "x86-unicode" if sys.platform == "win32" else "amd64-unicode"
    values = {"VERSION": VERSION, "PROGRAMS": PROGRAMS, "ICON": icon, "OUT": SETUP}
    flags = [f"-D{name}={value}" for name, value in values.items()]
    script = ROOT / "packaging" / "installer.nsi"
    subprocess.run([compiler, "-V2", f"-XTarget {target}", *flags, script], check=True)
    print(f"{SETUP} takes {SETUP.stat().st_size / 1e6:,.0f} MB.")


def _is_listed() -> bool:
    """Whether Windows has it among the installed apps."""
    return (
        subprocess.run(["reg", "query", _KEY], capture_output=True, stdin=subprocess.DEVNULL).returncode == 0
    )


def try_out() -> None:
    folder = Path(os.environ["LOCALAPPDATA"], "Programs", "RothC Desktop")
    shortcut = Path(os.environ["APPDATA"], "Microsoft/Windows/Start Menu/Programs/RothC Desktop.lnk")
    _expect(
        not _is_listed(), "RothC Desktop is installed here, and this would remove it. Use another account."
    )
    subprocess.run([SETUP, "/S"], check=True)
    (outdated := folder / "_internal" / "outdated.dll").touch()
    (own := folder / "the user's own.txt").touch()
    subprocess.run([SETUP, "/S"], check=True)
    _expect(not outdated.exists(), "Installing again left a file of the earlier version.")
    _expect(shortcut.exists() and _is_listed(), "It is not in the Start menu, or not among the apps.")
    smoke_test(folder)
    subprocess.run([folder / "uninstall.exe", "/S"], check=True)
    deadline = time.monotonic() + 120
    while _is_listed() and time.monotonic() < deadline:  # the uninstaller carries on as a copy of itself
        time.sleep(1)
    left = list(folder.iterdir())
    _expect(left == [own] and not shortcut.exists() and not _is_listed(), f"Uninstalling left {left}.")
    own.unlink()
    folder.rmdir()
    print("It was installed, installed again, tried and uninstalled.")


if __name__ == "__main__":
    _expect(sys.argv[1:] in (["make"], ["try"]), __doc__)
    make() if sys.argv[1] == "make" else try_out()
