"""Build the standalone program into dist/, and try it. `build.py FOLDER` only tries the programs there."""

from __future__ import annotations

import shutil
import subprocess
import sys
from pathlib import Path

from smoke import smoke_test

ROOT = Path(__file__).resolve().parents[1]
PROGRAMS = ROOT / "dist" / "RothC Desktop"


def _strip_debugging() -> None:
    """Some of Linux's wheels come with debugging tables. Their renamed libraries break if stripped."""
    if sys.platform == "linux" and shutil.which("strip"):
        files = [*PROGRAMS.rglob("*.cpython-*.so"), *PROGRAMS.rglob("libpython*")]
        subprocess.run(["strip", "--strip-debug", *files], check=True)


def build() -> None:
    command = ["-m", "PyInstaller", "--noconfirm", "--log-level", "WARN", "packaging/rothc-desktop.spec"]
    subprocess.run([sys.executable, *command], cwd=ROOT, check=True)
    _strip_debugging()
    size = sum(path.lstat().st_size for path in PROGRAMS.rglob("*"))
    print(f"{PROGRAMS} takes {size / 1e6:,.0f} MB.")


if __name__ == "__main__":
    if not sys.argv[1:]:
        build()
    smoke_test(Path(sys.argv[1]).absolute() if sys.argv[1:] else PROGRAMS)
