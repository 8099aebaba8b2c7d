"""Files that a user asks for, written whole or not at all."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import pandas as pd

from ..calibration.errors import InputError
from .text import spreadsheet_text


def output_path(output: str | os.PathLike[str], *suffixes: str) -> Path:
    """Checked before the work starts. The suffix keeps a slip from replacing a database or a scenario."""
    path = Path(output).expanduser()
    if path.suffix.lower() not in suffixes:
        raise InputError(f"{path}: give the file a name that ends in {' or '.join(suffixes)}")
    if not os.path.isdir(path.parent):  # noqa: PTH112 (pathlib raises for a name that is too long)
        raise InputError(f"{path}: there is no folder {path.parent}; make it, or write somewhere else")
    return path


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Gives a path to write to, which takes the place of `path` only if all goes well."""
    target = path.resolve()
    draft = target.with_name(f".bendpoint-{os.getpid()}.tmp")
    try:
        yield draft
        draft.replace(target)
    except OSError as error:
        raise InputError(
            f"{path}: cannot be written ({error.strerror or error}); choose another place"
        ) from None
    finally:
        with suppress(OSError):
            draft.unlink()


def csv_text(frame: pd.DataFrame, header: bool = True) -> str:
    """With no cell that a spreadsheet would run as a formula."""
    safe = frame.copy()
    for place, kind in enumerate(frame.dtypes):
        if not pd.api.types.is_numeric_dtype(kind):
            cells = frame.iloc[:, place]
            texts = {text: spreadsheet_text(text) for text in cells.unique() if isinstance(text, str)}
            safe.isetitem(place, cells.replace(texts).to_numpy())
    names = [spreadsheet_text(str(name)) for name in frame.columns]
    return safe.to_csv(index=False, header=names if header else False, lineterminator="\n")
