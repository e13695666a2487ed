# PyInstaller's recipe for the standalone program. Build with: python run.py build
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules

root = Path(SPECPATH).parent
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
        *collect_submodules("rasterio", filter=lambda name: not name.startswith("rasterio.rio")),
        *(f"matplotlib.backends.backend_{name}" for name in ("agg", "pdf", "svg")),
    ],
    hooksconfig={"matplotlib": {"backends": ["Agg"]}},
    excludes=["tkinter", "dask", "distributed", "pytest", "hypothesis", "mypy", "pyqtgraph.examples", "pyqtgraph.opengl"],
)
archive = PYZ(analysis.pure)
programs = [
    EXE(archive, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=str(root / "resources/icons/app.png"))
    for name, console in (("rothc-desktop", False), ("rothc", True))
]
folder = COLLECT(*programs, analysis.binaries, analysis.datas, name="RothC Desktop")
BUNDLE(folder, name="RothC Desktop.app", icon=str(root / "resources/icons/app.png"), info_plist={"LSBackgroundOnly": False})  # macOS only
