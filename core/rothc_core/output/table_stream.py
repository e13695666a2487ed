"""A long table of sites, written a block at a time as CSV or Parquet."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from pathlib import Path
from typing import IO, Any

from ..formats.files import PathLike, add_byte_order_mark, check_ending, check_writable, replacing
from ..formats.tables.cells import as_texts
from ..inputs.problems import InputError
from ..models.arrays import Array


class TableStream:
    """Appends tables to a stream, as CSV or Parquet."""

    def __init__(self, stream: IO[bytes], *, parquet: bool) -> None:
        self._stream, self._parquet = stream, parquet
        #: Whether it is text with other than ASCII in it.
        self.has_accents = False
        self._writer: Any = None

    def write(self, columns: Mapping[str, Array]) -> None:
        import pyarrow as pa
        import pyarrow.csv

        names = columns["site"].tolist()
        if not self._parquet:
            names = as_texts(names)
            self.has_accents |= not "".join(names).isascii()
        rows = pa.table({**columns, "site": pa.array(names, pa.large_string())})
        if self._writer is None and self._parquet:
            import pyarrow.parquet

            self._writer = pyarrow.parquet.ParquetWriter(self._stream, rows.schema)
        elif self._writer is None:
            self._stream.write(f"{','.join(columns)}\n".encode())
            options = pyarrow.csv.WriteOptions(include_header=False)
            self._writer = pyarrow.csv.CSVWriter(self._stream, rows.schema, write_options=options)
        self._writer.write_table(rows)

    def close(self) -> None:
        if self._writer is not None:
            self._writer.close()


@contextmanager
def stream_to(out: PathLike | IO[bytes] | None, sites: Path) -> Iterator[TableStream | None]:
    if out is None:
        yield None
    elif not isinstance(out, str | os.PathLike):
        with closing(TableStream(out, parquet=False)) as output:
            yield output
    else:
        check_writable(out)
        if Path(out).resolve() == sites.resolve():
            raise InputError(f"The results would overwrite the list of sites, {out}. Choose another name.")
        check_ending(out, ".parquet")
        parquet = Path(out).suffix.lower() == ".parquet"
        with replacing(out, rescue=True) as temporary:
            with temporary.open("wb") as stream, closing(TableStream(stream, parquet=parquet)) as output:
                yield output
            if output.has_accents:
                add_byte_order_mark(temporary)
