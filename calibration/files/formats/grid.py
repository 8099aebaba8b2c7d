"""The cells of a CSV file, a Parquet file or a workbook's sheets, before any has a meaning."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

import pandas as pd

from ...support.arrays import Flags
from ...support.errors import InputError
from . import limits
from .text import decode, printable

_SEPARATORS = "\t;|,"  # rarest first, since a comma may be inside a number
_SAMPLE_LINES = 2_000


@dataclass(frozen=True)
class Grid:
    source: str
    cells: pd.DataFrame  # trimmed text, or Parquet's numbers; the index is the line or row number
    separator: str = ""  # empty unless the file is text
    names: tuple[str, ...] = ()  # Parquet alone keeps its header apart
    set_aside: tuple[tuple[int, str], ...] = ()  # the number and text of each comment, title or note

    def place(self, line: Any) -> str:
        return f"{self.source}, {'line' if self.separator else 'row'} {line}"

    def row_text(self, cells: Iterable[Any]) -> str:
        """A row much as it was written."""
        return (self.separator or " ").join(map(str, cells)).strip(self.separator + " ")

    def setting_aside(self, rows: Flags) -> "Grid":
        """The grid without these rows, whose text is added to `set_aside`."""
        texts = [(line, self.row_text(cells)) for line, *cells in self.cells.loc[rows].itertuples()]
        return replace(self, cells=self.cells.loc[~rows], set_aside=(*self.set_aside, *texts))


def is_binary_table(content: bytes) -> bool:
    return content.startswith((b"PAR1", b"PK\x03\x04"))


def grids(content: bytes, source: str) -> list[Grid]:
    """A grid for each sheet of a file. Its format is told from the content, since names are often wrong."""
    if content.startswith(b"PAR1"):
        return [_parquet(content, source)]
    if is_binary_table(content):
        from .workbook import sheets  # openpyxl is slow to import

        return [
            Grid(f"{source}, sheet {printable(name)!r}", _trimmed(_padded(rows)))
            for name, rows in sheets(content, source).items()
            if rows
        ]
    return [text_grid(decode(content, source), source)]


def _padded(rows: dict[int, list[str]]) -> pd.DataFrame:
    width = max(map(len, rows.values()))
    return pd.DataFrame([row + [""] * (width - len(row)) for row in rows.values()], index=[*rows])


def text_grid(text: str, source: str) -> Grid:
    lines = enumerate(text.split("\n"), start=1) if "#" in text else ()
    comments = tuple((number, line) for number, line in lines if re.match(r"#\s", line))
    text = re.sub(r"(?m)^(?:\"?sep=.\"?|#\s.*|[ \t]+)$", "", text)
    sample = [line for line in islice(_lines(text), _SAMPLE_LINES) if line.strip()]
    if not sample:
        raise InputError(f"{source}: the file is empty; save it again with its data")
    try:
        separator = _separator(sample)
        if separator == " ":
            text = re.sub(r"(?m)^ +", "", text)
        width = max(_width(line, separator) for line in sample)
        check_shape(text.count("\n") + 1, width, source)
        cells = pd.read_csv(
            io.StringIO(text),
            sep=separator,
            names=range(width),
            dtype=str,
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=True,
        )
    except (csv.Error, pd.errors.ParserError) as error:
        raise InputError(f"{source}{_explained(str(error))}") from None
    return Grid(source, _trimmed(cells.set_axis(range(1, len(cells) + 1))), separator, set_aside=comments)


def _lines(text: str) -> Iterator[str]:
    return (line[0] for line in re.finditer(r"[^\n]+", text))


def _width(line: str, separator: str) -> int:
    if line.count(separator) > 100 * limits.COLUMNS:
        return line.count(separator)
    return len(next(csv.reader([line], delimiter=separator, skipinitialspace=True)))


def _separator(sample: list[str]) -> str:
    split = {mark: sum(_width(line.strip(), mark) > 1 for line in sample[:200]) for mark in _SEPARATORS}
    if spaced := sum(bool(re.match(r" *\d+ +\$?\d", line)) for line in sample[:200]):
        split = {mark: count for mark, count in split.items() if mark != ","} | {" ": spaced, ",": split[","]}
    return next((mark for mark, count in split.items() if count > max(split.values()) / 2), ",")


def _explained(error: str) -> str:
    if found := re.search(r"fields in line (\d+)", error):
        return f", line {found[1]}: more cells than the lines above; put numbers with commas in quotes"
    if found := re.search(r"starting at row (\d+)", error):
        return f", line {int(found[1]) + 1}: a quote is never closed; close or remove it"
    return f": cannot be read as a table ({error.strip()}); save it again as CSV"


def _trimmed(cells: pd.DataFrame) -> pd.DataFrame:
    cells = cells.fillna("").astype(str).apply(lambda column: column.str.strip())
    return cells.loc[(cells != "").any(axis=1)]


def check_shape(rows: int, columns: int, source: str) -> None:
    if columns > limits.COLUMNS:
        raise InputError(f"{source}: more than {limits.COLUMNS:,} columns; keep only those that are needed")
    if rows * columns > limits.CELLS:
        raise InputError(f"{source}: more than {limits.CELLS:,} cells; use a sample of the rows")


def _parquet(content: bytes, source: str) -> Grid:
    import pyarrow as pa
    import pyarrow.parquet as pq

    try:
        file = pq.ParquetFile(io.BytesIO(content))
        about = file.metadata
        check_shape(about.num_rows, about.num_columns, source)
        unpacked = sum(about.row_group(group).total_byte_size for group in range(about.num_row_groups))
        if unpacked > limits.UNPACKED_PARQUET_BYTES:
            limit = limits.UNPACKED_PARQUET_BYTES // limits.MEGABYTE
            raise InputError(f"{source}: unpacks to more than {limit:,} MB; use a sample of the rows")
        flat = [field.name for field in file.schema_arrow if not pa.types.is_nested(field.type)]
        # As dictionaries, a long text that every row repeats is held once.
        stored = pq.ParquetFile(io.BytesIO(content), read_dictionary=flat).read(flat)
        frame = stored.to_pandas(ignore_metadata=True)
    except (pa.ArrowException, OSError, KeyError):
        raise InputError(f"{source}: the Parquet file is damaged or cut short; write it again") from None
    cells = frame.set_axis(range(frame.shape[1]), axis=1).set_axis(range(1, len(frame) + 1))
    return Grid(source, cells, names=tuple(map(str, frame.columns)))
