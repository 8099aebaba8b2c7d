"""A frame as CSV."""

import pandas as pd

from ...calibration.files.formats.escaping import spreadsheet_text


def csv_text(frame: pd.DataFrame, header: bool = True) -> str:
    """With no cell that a spreadsheet would run as a formula."""
    safe = frame.copy()
    for place, kind in enumerate(frame.dtypes):
        if not pd.api.types.is_numeric_dtype(kind):
            cells = frame.iloc[:, place]
            texts = {text: spreadsheet_text(text) for text in cells.unique() if isinstance(text, str)}
            if changed := {text: shown for text, shown in texts.items() if shown != text}:
                safe.isetitem(place, cells.astype(object).replace(changed).to_numpy())
    names = [spreadsheet_text(str(name)) for name in frame.columns]
    return safe.to_csv(index=False, header=names if header else False, lineterminator="\n")
