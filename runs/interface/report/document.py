"""A page of sections, and its rendering as one file that needs nothing else."""

import base64
import json
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from plotly.offline import get_plotlyjs

from ....calibration.files.formats.text import plain
from ....calibration.support.outputs import replacing
from ..tables.table import TextTable
from ..writing import csv_text
from .plots import Plot

PAGE_FOLDER = Path(__file__).parent / "page"


@dataclass(frozen=True)
class Section:
    title: str
    paragraphs: Sequence[str] = ()
    plots: Sequence[Plot] = ()
    tables: Sequence[TextTable] = ()
    points: Sequence[str] = ()


def write_page(path: Path, title: str, subtitle: str, sections: Sequence[Section]) -> None:
    template = _templates().get_template("page.html.jinja")
    page = template.render(title=title, subtitle=subtitle, sections=sections, plotly=get_plotlyjs())
    with replacing(path) as draft:
        draft.write_text(page, encoding="utf-8", errors="replace")


def sections_html(sections: Sequence[Section]) -> str:
    """For a page that already has the style sheet and draws the charts."""
    template = _templates().get_template("section.html.jinja")
    return "".join(template.render(section=section) for section in sections)


@cache
def _templates() -> Environment:
    templates = Environment(
        loader=FileSystemLoader(PAGE_FOLDER),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters |= {"slug": _slug, "csv_address": _csv_address, "figure": _figure}
    return templates


def _slug(title: str) -> str:
    return plain(title).replace(" ", "-")[:80]


def _figure(plot: Plot) -> object:
    return json.loads(str(plot.figure.to_json()))


def _csv_address(plot: Plot) -> str:
    text = csv_text(plot.data.reset_index().assign(unit=plot.unit))
    return "data:text/csv;base64," + base64.b64encode(text.encode("utf-8-sig", "replace")).decode()
