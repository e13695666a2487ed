"""What the standalone program leaves out, because nothing in it uses that."""

from __future__ import annotations

import re

#: Modules that libraries import only if they are there, or only in parts that we never call.
MODULES = [
    *("tkinter", "readline", "sqlite3", "pydoc_data", "setuptools", "pkg_resources", "pip"),
    *("pytest", "_pytest", "hypothesis", "mypy", "odf", "xlwt", "pypdfium2", "pygments", "rich"),
    *("dask", "distributed", "fsspec", "psutil", "yaml", "jinja2", "markupsafe", "tornado"),
    *("pyqtgraph.examples", "pyqtgraph.opengl", "PySide6.QtTest", "PySide6.QtDBus"),
    *("scipy.stats", "scipy.signal", "scipy.ndimage", "scipy.integrate"),
    *("pyarrow.flight", "pyarrow._flight", "pyarrow._s3fs", "pyarrow._gcsfs", "pyarrow._azurefs"),
    *("pyarrow._hdfs", "pyarrow.substrait", "pyarrow._substrait", "pyarrow.cuda", "pyarrow.tests"),
    *("PIL._avif", "PIL._webp", "PIL._imagingtk", "rasterio._example", "rasterio.rio"),
]
_FILES = re.compile(
    "|".join(
        (
            r"arrow_(python_)?flight|arrow_(s3|gcs|azure)|^pyarrow/(include|includes|src|tests)/",
            r"^pyarrow/libarrow_python\w*\.so(\.\d+\.\d+\.\d+)?$",  # copies of the one that is loaded
            r"\.(pyx|pxd|pxi|pyi|h|lib)$",
            r"/translations/|opengl32sw|Qt6?(EglFS|EglFs|Test)",
            r"/plugins/(egldeviceintegrations|generic|networkinformation|xcbglintegrations)/",
            r"/plugins/platforms/\w*q(linuxfb|eglfs|vnc|vkkhrdisplay|minimal|direct2d)",
            r"/plugins/imageformats/\w*q(webp|wbmp|tga|tiff|gif|pdf)",
            r"qgtk3|^lib(gtk|gdk|atk|pango|cairo|pixman|thai|datrie|gbm)",
            r"/mpl-data/(sample_data|images|plot_directive)/",
        )
    )
)


def is_unused(name: str) -> bool:
    """Whether to leave out a library or a data file, given its path in the build."""
    return _FILES.search(name.replace("\\", "/")) is not None
