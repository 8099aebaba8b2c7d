"""Rich tables on standard output, and progress bars on standard error."""

import math
import re
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from ....calibration.files.formats.escaping import terminal_text

UNLIMITED_WIDTH = 10_000
WRAPPED_WIDTH = 36  # longer text may wrap, down to this width
_FIGURE = re.compile(r"[-+\d,.±→*†() ]*|never")  # a number that its command has written out
_bars: list[Any] = []  # those that are being shown


def draw_table(columns: list[str], rows: list[list[Any]], title: str, styles: Mapping[str, str]) -> None:
    console = Console(markup=False, highlight=False, emoji=False)
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    cells = [
        _column_text([row[place] for row in rows], name, styles.get(name))
        for place, name in enumerate(columns)
    ]
    widths = [max(map(len, texts), default=0) for texts in cells]
    headers = [terminal_text(name) for name in columns]
    room = console.width if console.is_terminal else UNLIMITED_WIDTH
    if sum(max(width, _width(header)) + 2 for width, header in zip(widths, headers, strict=True)) > room:
        headers = [header.replace("_", "\n") for header in headers]
    least = 0
    for place, header in enumerate(headers):
        numeric = any(_is_number(row[place]) for row in rows) or all(map(_FIGURE.fullmatch, cells[place]))
        narrowest = max(min(widths[place], WRAPPED_WIDTH), _width(header))
        least += narrowest + 2
        table.add_column(
            Text(header),
            justify="right" if numeric else "left",
            no_wrap=widths[place] <= WRAPPED_WIDTH,
            overflow="fold",
        )
    for row in zip(*cells, strict=True):
        table.add_row(*map(Text, row))
    console.width = max(room, least)  # a line that runs over is better than a number cut short
    if title:
        console.print(Text(terminal_text(title), style="bold"))
    with console.capture() as drawn:
        console.print(table)
    print(re.sub(r" +$", "", drawn.get(), flags=re.MULTILINE))


def _width(text: str) -> int:
    return max(map(len, text.split("\n")))


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def _column_text(values: Sequence[Any], name: str, style: str | None) -> list[str]:
    return [
        format(value, style or _number_style(value, name)) if _is_number(value) else _text(value)
        for value in values
    ]


def _number_style(value: float, name: str) -> str:
    if value == int(value) and (abs(value) < 10_000 or name.endswith(("_id", "seed"))):
        return ".2f" if isinstance(value, float) and "_pct" in name else ".0f"
    if abs(value) >= 10_000:
        return ",.0f"
    if "_pct" in name and not 0.0005 < abs(value) < 0.005:
        return "z.2f"
    return ".2f" if abs(value) >= 10 else f".{min(8, 3 - math.floor(math.log10(abs(value))))}f"


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if value is None else terminal_text(str(value))


@contextmanager
def progress_bar() -> Iterator[Callable[[str, int, int], None]]:
    """Gives `progress(stage, done, total)`. The bar leaves no trace, and shows only on a terminal."""
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

    console = Console(stderr=True)
    columns = TextColumn("{task.description}", markup=False), BarColumn(), TaskProgressColumn()
    with Progress(
        *columns,
        TimeElapsedColumn(),
        console=console,
        transient=True,
        redirect_stdout=False,
        disable=not console.is_terminal,
    ) as bar:
        task = bar.add_task("Starting", total=None)
        _bars.append(bar)
        try:
            yield lambda stage, done, total: bar.update(
                task, description=terminal_text(stage), completed=done, total=total
            )
        finally:
            _bars.remove(bar)


@contextmanager
def above_progress() -> Iterator[None]:
    """For printing while a bar is shown. What is printed goes out at once, to a pipe too."""
    for bar in _bars:
        bar.stop()
    yield
    sys.stdout.flush()
    for bar in _bars:
        bar.start()
