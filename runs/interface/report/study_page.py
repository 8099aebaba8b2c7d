"""A study's charts, and its published figures beside the computed ones."""

from pathlib import Path

from ....calibration.support.tables import calibration_version
from ...evidence.figures import Figure
from ...evidence.studies.findings import Chart, Findings
from ...store.provenance import code_version
from ..tables.table import TextTable
from .document import Section, write_page
from .plots import Plot, bars, lines


def write_study(path: Path, name: str, citation: str, findings: Findings) -> None:
    figures = findings.figures
    checked = [figure for figure in figures if figure.ok is not None]
    misses = [figure for figure in checked if not figure.ok]
    answer = (
        f"Bendpoint recomputes {len(checked)} of the paper's figures to a stated tolerance, "
        f"and {len(checked) - len(misses)} of them are within it."
    )
    if len(checked) < len(figures):
        answer += f" Another {len(figures) - len(checked)} are shown for comparison only."
    # Notes are long and shared by many rows, so they go under the table.
    marks = {note: f"[{n}]" for n, note in enumerate(dict.fromkeys(f.note for f in figures if f.note), 1)}
    made_with = f"Code {code_version()}, calibration {calibration_version()}."
    sections = [
        Section("The answer", [answer], tables=[_table(misses, marks, "Outside tolerance")] * bool(misses)),
        Section("The paper's charts, recomputed", plots=[_plot(chart) for chart in findings.charts]),
        Section(
            "Published beside computed",
            tables=[_table(figures, marks)],
            points=[f"{mark} {note}" for note, mark in marks.items()],
        ),
        Section("Provenance", [f"{citation}.", made_with]),
    ]
    shown = [section for section in sections if section.paragraphs or section.plots or section.tables]
    write_page(path, f"Study: {name}", citation, shown)


def _plot(chart: Chart) -> Plot:
    if chart.kind == "lines":
        return lines(chart.title, chart.unit, chart.series)
    return bars(chart.title, chart.unit, chart.series, stacked=chart.kind == "stacked bars")


def _table(figures: list[Figure], marks: dict[str, str], caption: str = "") -> TextTable:
    rows = [
        [
            f"{figure.figure} {marks.get(figure.note, '')}",
            *map(_number, (figure.published, figure.computed, figure.tolerance)),
            {True: "yes", False: "no", None: ""}[figure.ok],
        ]
        for figure in figures
    ]
    return TextTable(["Figure", "Published", "Computed", "Tolerance", "Within"], rows, caption, range(1, 5))


def _number(value: float | None) -> str:
    if value is None:
        return ""
    return f"{value:,.0f}" if abs(value) >= 10_000 else f"{round(value, 6):z.4g}"
