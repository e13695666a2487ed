"""Run RothC Desktop from a checkout. Needs only Python 3.11 or later.

    python run.py [WORKSPACE-or-FILE]   start the program
    python run.py test [PYTEST ARGS]    run the tests
    python run.py rothc ARGS            the command line
    python run.py maps                  install what maps need; the program offers this too
    python run.py check                 ruff, mypy and import-linter
    python run.py benchmark [NAME...]   measure speed
    python run.py build                 make and try the standalone program, in dist/
    python run.py installer make|try    make the Windows installer from that, or try it
    python run.py docs                  remake the manual's pictures and validation table

The first use makes a private environment in .venv; later ones start at once.
"""

from __future__ import annotations

import ctypes
import hashlib
import importlib.util
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
SCRIPTS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
PYTHON = str(SCRIPTS / ("python.exe" if os.name == "nt" else "python"))

#: Each task's optional dependencies, and its commands. The user's arguments go to the last.
TASKS = {
    "test": ("test", [["-m", "pytest"]]),
    "check": (
        "lint",
        [
            # How imports sort depends on which other files exist, and ruff's cache does not see that.
            ["-m", "ruff", "check", "--no-cache"],
            ["-m", "ruff", "format", "--check"],
            ["-m", "mypy"],
            ["lint-imports"],
        ],
    ),
    "benchmark": ("test,benchmark", [["tests/benchmarks/run_all.py"]]),
    "build": ("standalone", [["packaging/build.py"]]),
    "installer": ("standalone", [["packaging/installer.py"]]),
    "docs": ("test", [["tests/make_docs.py"]]),
    "rothc": ("", [["-m", "rothc_core"]]),
    "maps": ("maps", []),
}

#: What Qt loads on Linux, and the Debian package that has it.
LIBRARIES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render.so.0": "libxcb-render0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-shm.so.0": "libxcb-shm0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-util.so.1": "libxcb-util1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
}


def missing_libraries() -> list[str]:
    missing = []
    for library in LIBRARIES:
        try:
            ctypes.CDLL(library)
        except OSError:
            missing.append(library)
    return missing


def has_font() -> bool:
    folders = (Path("/usr/share/fonts"), Path("/usr/local/share/fonts"), Path.home() / ".local/share/fonts")
    return any(next(folder.rglob("*.[ot]t[fc]"), None) for folder in folders)


def install_system_packages(*, qt: bool) -> None:
    """On Linux, install what is missing if we are root on Debian, and otherwise say how to."""
    if sys.platform != "linux":
        return
    libraries, needs_font = missing_libraries() if qt else [], qt and not has_font()
    packages = [LIBRARIES[library] for library in libraries]
    if needs_font:
        packages.append("fonts-dejavu-core")
    if not Path(PYTHON).exists() and importlib.util.find_spec("ensurepip") is None:
        packages.append(f"python3.{sys.version_info.minor}-venv")
    if not packages:
        return
    if shutil.which("apt-get") and os.geteuid() == 0:
        print("Installing system packages:", *packages, file=sys.stderr)
        subprocess.run(["apt-get", "update", "-qq"], stdout=sys.stderr, check=False)
        install = ["apt-get", "install", "-y", "-qq", "--no-install-recommends", *packages]
        subprocess.run(
            install, stdout=sys.stderr, check=True, env={**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
        )
    elif shutil.which("dnf"):
        wanted = [f"'{library}()(64bit)'" for library in libraries]
        if needs_font:
            wanted.append("dejavu-sans-fonts")
        sys.exit(
            f"Some system libraries are missing. Install them with:\n\n  sudo dnf install {' '.join(wanted)}"
        )
    else:
        other = (
            ""
            if shutil.which("apt-get")
            else f"\n\nOn other systems, install the packages with: {' '.join(libraries)}"
        )
        sys.exit(
            "Some system packages are missing. On Debian or Ubuntu, install them with:\n\n  sudo apt-get "
            f"install {' '.join(packages)}{other}"
        )


def prepare_environment(extras: str) -> None:
    """Make the environment, and install into it unless that has been done for this pyproject.toml."""
    home = ENVIRONMENT / "checkout.txt"
    if not (Path(PYTHON).exists() and home.exists() and home.read_bytes() == bytes(ROOT)):
        print("Making a private environment in .venv.", file=sys.stderr)
        subprocess.run([sys.executable, "-m", "venv", "--clear", str(ENVIRONMENT)], check=True)
        home.write_bytes(bytes(ROOT))
    digest = hashlib.sha256((ROOT / "pyproject.toml").read_bytes()).hexdigest()[:16]
    done = ENVIRONMENT / f"installed-{digest}-{extras}"
    if not (done.exists() if extras else any(ENVIRONMENT.glob(f"installed-{digest}-*"))):
        print("Installing what the program needs. This takes a few minutes, once.", file=sys.stderr)
        install = [
            PYTHON,
            "-m",
            "pip",
            "install",
            "--quiet",
            "--disable-pip-version-check",
            "--editable",
            f".[{extras}]" if extras else ".",
        ]
        subprocess.run(install, cwd=ROOT, stdout=sys.stderr, check=True)
        done.touch()


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("RothC Desktop needs Python 3.11 or later. Get it from python.org.")
    if arguments[:1] in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    task = arguments.pop(0) if arguments and arguments[0] in TASKS else ""
    extras, commands = TASKS.get(task, ("", [["-m", "rothc_desktop"]]))
    if task == "rothc" and arguments[:1] == ["map"]:
        extras = "maps"
    os.environ["ROTHC_INSTALL_MAPS"] = json.dumps([sys.executable, str(ROOT / "run.py"), "maps"])
    try:
        install_system_packages(qt=task not in ("rothc", "check", "maps"))
        prepare_environment(extras)
    except subprocess.CalledProcessError:
        sys.exit(
            "The installation failed; see the messages above. Check the internet connection, then try again."
        )
    for command in commands:
        program = [str(SCRIPTS / command[0])] if command == ["lint-imports"] else [PYTHON, *command]
        own = arguments if command is commands[-1] else []
        if status := subprocess.run(
            [*program, *own], cwd=None if task in ("", "rothc") else ROOT, check=False
        ).returncode:
            return status
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
