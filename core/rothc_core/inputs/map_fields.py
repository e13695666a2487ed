"""The glossary's entries for maps."""

from __future__ import annotations

from collections.abc import Mapping

from .fields import Field, choice

FILL_REACH = 10  # pixels of the layer that lacks a value

MAP_FIELDS: Mapping[str, Field] = {
    "map_method": choice(
        "Method",
        "FAO's scripts are not standard RothC. Choose them to reproduce an official GSOCseq map.",
        standard="FAO's procedure, with standard RothC",
        fao="FAO's procedure, as its scripts compute it",
        scenario="A scenario of your own",
    ),
    "country": Field("Country code", kind="text", help="It begins the name of each file, as in KEN."),
    "fill_climate": Field(
        "Fill gaps in the climate from the nearest neighbour",
        kind="flag",
        help=f"For coasts, where a coarse climate grid ends early. It looks up to {FILL_REACH} pixels away.",
    ),
    "cores": Field("Cores", "", 1, 1024, "Each takes up to about 0.5 GB of memory.", kind="whole"),
}
