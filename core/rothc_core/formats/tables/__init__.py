"""The one reader behind every table: bytes to text, text to cells, cells to named columns."""

from ...inputs.questions import Question
from .columns import Column, Schema
from .finding import find_layout
from .grid import Grid, open_grids
from .layout import Layout
from .options import ReadOptions
from .table import Table, read_table, table_blocks

__all__ = [
    "Column",
    "Grid",
    "Layout",
    "Question",
    "ReadOptions",
    "Schema",
    "Table",
    "find_layout",
    "open_grids",
    "read_table",
    "table_blocks",
]
