# PyInstaller's recipe for the standalone program. Build with: python run.py build
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules

root = Path(SPECPATH).parent
sys.path[:0] = [SPECPATH, str(root / "core")]

import trimming
from licences import licence_files

analysis = Analysis(
    [str(root / "packaging" / "launcher.py")],
    pathex=[str(root), str(root / "core")],
    datas=[
        *((str(root / name), f"rothc_{name}") for name in ("resources", "sample_files", "docs")),
        (str(root / "core/rothc_core/inputs/data"), "rothc_core/inputs/data"),
        *collect_data_files("rasterio", includes=["gdal_data/**", "proj_data/**"]),
    ],
    hiddenimports=[
        *collect_submodules("rothc_core"),
        *collect_submodules("rasterio", filter=lambda name: not name.startswith(tuple(trimming.MODULES))),
        *(f"matplotlib.backends.backend_{name}" for name in ("agg", "pdf", "svg")),
    ],
    hooksconfig={"matplotlib": {"backends": ["Agg"]}},
    excludes=trimming.MODULES,
)
files = [entry for entry in analysis.binaries + analysis.datas if not trimming.is_unused(entry[0])]
files += licence_files(name for name, _, _ in analysis.pure)
icon, archive = str(root / "resources/icons/app.png"), PYZ(analysis.pure)
programs = [
    EXE(archive, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=icon)
    for name, console in (("rothc-desktop", False), ("rothc", True))
]
folder = COLLECT(*programs, files, name="RothC Desktop")
BUNDLE(folder, name="RothC Desktop.app", icon=icon, info_plist={"LSBackgroundOnly": False})  # macOS only
