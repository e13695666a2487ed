"""The licence texts of the libraries in a standalone build."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from importlib import metadata

_LICENCE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)


def licence_files(modules: Iterable[str]) -> Iterator[tuple[str, str, str]]:
    """PyInstaller's entry for each such file of the distributions that these modules come from."""
    owners = metadata.packages_distributions()
    names = {name for module in modules for name in owners.get(module.partition(".")[0], ())}
    for name in sorted(names):
        for file in metadata.files(name) or ():
            if file.parts[0].endswith(".dist-info") and _LICENCE.search(str(file)):
                yield "/".join(("licences", name, *file.parts[1:])), str(file.locate()), "DATA"
