"""Charts, each with the data behind it."""

import html
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.colors import hex_to_rgb

# Okabe and Ito's colours, which colour-blind readers can tell apart.
COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#6B4C9A", "#7F6A00"]
GREY = "#6B7280"
_DASHES = ["solid", "dash", "dot", "dashdot"]
_LOSS_TO_GAIN = [[0, "#D55E00"], [0.5, "#F7F7F7"], [1, "#3C96D2"]]
_LONGEST_LABEL = 44  # what a phone's legend has room for


@dataclass(frozen=True)
class Plot:
    title: str
    unit: str
    data: pd.DataFrame
    figure: go.Figure
    note: str = ""


class Pen(NamedTuple):
    colour: str
    dash: str = "solid"
    width: float = 2.2


def colour(number: int) -> str:
    return COLOURS[number % len(COLOURS)]


def lines(title: str, unit: str, series: pd.DataFrame, pens: Sequence[Pen] = (), note: str = "") -> Plot:
    """A line for each column, against the index."""
    traces = []
    for number, (name, values) in enumerate(series.items()):
        pen = pens[number] if pens else Pen(colour(number), _DASHES[number // len(COLOURS) % len(_DASHES)])
        mode = "lines+markers" if values.count() <= 12 else "lines"
        style = {"color": pen.colour, "dash": pen.dash, "width": pen.width}
        traces.append(go.Scatter(**_points(name, values.dropna()), mode=mode, line=style))
    return _plot(title, unit, series, traces, note)


def on_one_axis(plots: Sequence[Plot]) -> list[Plot]:
    """Give charts that are read side by side the same vertical scale."""
    values = np.hstack(
        [np.array(trace["y"], float) for plot in plots for trace in plot.figure.to_dict()["data"]] or [0]
    )
    low, high = np.nanmin(values, initial=0), np.nanmax(values, initial=0)
    margin = 0.08 * (high - low) or 1
    for plot in plots:
        plot.figure.update_yaxes(range=[low - margin * (low < 0), high + margin])
    return list(plots)


def bars(
    title: str,
    unit: str,
    series: pd.DataFrame,
    stacked: bool = False,
    note: str = "",
    colours: Sequence[str] = (),
) -> Plot:
    traces = [
        go.Bar(**_points(name, values), marker_color=colours[number] if colours else colour(number))
        for number, (name, values) in enumerate(series.items())
    ]
    plot = _plot(title, unit, series, traces, note)
    plot.figure.update_layout(barmode="relative" if stacked else "group")
    return plot


def error_bars(title: str, unit: str, series: pd.DataFrame, margins: pd.DataFrame) -> Plot:
    """Bars with their margins of error. One that is within its margin is pale."""
    plot = bars(title, unit, series, note="Whiskers are two standard errors. A pale bar is within them.")
    for place, name in enumerate(series):
        margin = margins[name].to_numpy(float)
        plot.figure.update_traces(
            selector=place,
            error_y={"array": _plain(margins[name]), "color": "#111827", "thickness": 1.2},
            marker_opacity=np.where(series[name].abs() < margin, 0.35, 1).tolist(),
        )
    return replace(plot, data=series.join(margins.add_suffix(" margin")).rename_axis("group"))


def points(
    title: str, unit: str, across: pd.Series, up: pd.Series, labels: pd.Series, kinds: pd.Series
) -> Plot:
    """A labelled point for each row, with a colour and a shape for each kind."""
    traces = [
        go.Scatter(
            **_points(kind, up[rows].set_axis(across[rows])),
            mode="markers",
            text=[_label(label, 200) for label in labels[rows]],
            marker={"color": colour(number), "symbol": number, "size": 10},
        )
        for number, kind in enumerate(kinds.unique())
        for rows in [kinds == kind]
    ]
    columns = {across.name: across, up.name: up, "label": labels, "kind": kinds}  # the two may be one
    data = pd.DataFrame(columns).set_index(across.name)
    plot = _plot(title, unit, data, traces, "")
    plot.figure.update_layout(hovermode="closest")
    return plot


def fan(title: str, unit: str, bands: pd.DataFrame, ranges: Mapping[str, tuple[str, str]], hue: str) -> Plot:
    """Nested ranges between pairs of columns, widest first, about the column `p50`."""
    traces, mix = [], ",".join(map(str, hex_to_rgb(hue)))
    for name, (low, high) in ranges.items():
        edge = {"mode": "lines", "line": {"width": 0, "color": f"rgba({mix},0.2)"}, "legendgroup": name}
        traces.append(go.Scatter(**_points(f"{name}, from", bands[low]), showlegend=False, **edge))
        fill = {"fill": "tonexty", "fillcolor": f"rgba({mix},{0.08 + 0.08 * len(traces):.2f})"}
        hover = f"{_label(name)}, to : %{{y}}<extra></extra>"
        traces.append(go.Scatter(**_points(name, bands[high]), **edge, **fill, hovertemplate=hover))
    traces.append(go.Scatter(**_points("Median", bands.p50), mode="lines", line={"color": hue}))
    return _plot(title, unit, bands, traces, "")


def grid(
    title: str, unit: str, cells: pd.DataFrame, reach: float, margins: pd.DataFrame | None = None
) -> Plot:
    """Gains and losses in a coloured table. `reach` is the change that gets the full colour."""
    rounded = cells.astype(float).round(1) + 0.0  # adding zero clears a negative zero
    texts, note = rounded.map(lambda value: "" if np.isnan(value) else f"{value:+.1f}" if value else "0"), ""
    if margins is not None:
        is_noise = (cells.abs().to_numpy() < margins.to_numpy()) & (rounded != 0)
        texts, rounded = texts.mask(is_noise, "(" + texts + ")"), rounded.mask(is_noise, 0)
        note = f"Margins of error reach ±{np.nanmax(margins):.1f}. A change in parentheses is within its own."
    heatmap = go.Heatmap(
        x=[_label(name) for name in cells.columns],
        y=[_label(name) for name in cells.index],
        z=_plain(rounded),
        text=texts.to_numpy().tolist(),
        texttemplate="%{text}",
        textfont={"color": "#111827", "size": 12},
        hovertemplate=f"%{{y}}, %{{x}}: %{{text}} {_label(unit, 200)}<extra></extra>",
        colorscale=_LOSS_TO_GAIN,
        zmin=-reach,
        zmax=reach,
        showscale=False,
        xgap=2,
        ygap=2,
    )
    plot = _plot(title, unit, cells, [heatmap], note)
    plot.figure.update_layout(hovermode="closest", showlegend=False)
    plot.figure.update_xaxes(
        type="category", title_text=_label(cells.columns.name or ""), showline=False, ticks=""
    )
    plot.figure.update_yaxes(type="category", autorange="reversed", showgrid=False)
    return plot


def _points(name: object, values: pd.Series) -> dict[str, Any]:
    is_numeric = pd.api.types.is_numeric_dtype(values.index)
    return {
        "name": _label(name),
        "x": values.index.tolist() if is_numeric else [_label(label) for label in values.index],
        "y": _plain(values),
    }


def _plain(values: pd.Series | pd.DataFrame) -> list[Any]:
    numbers = values.astype(float).to_numpy()
    return np.where(np.isfinite(numbers), numbers.round(6), np.array(None)).tolist()


def _label(text: object, longest: int = _LONGEST_LABEL) -> str:
    """Plotly draws some HTML, links included, so a user's text has to be escaped for it too."""
    shown = str(text)
    if len(shown) > longest:
        shown = f"{shown[: longest // 2 - 4]}\u2026{shown[-longest // 2 - 3 :]}"
    return html.escape(shown, quote=False)


def _plot(title: str, unit: str, data: pd.DataFrame, traces: list[Any], note: str) -> Plot:
    # Axes are fixed so that a finger on a chart scrolls the page.
    axis = {"fixedrange": True, "automargin": True, "zerolinecolor": "#9CA3AF", "gridcolor": "#E5E7EB"}
    x_name = str(data.index.name or "").replace("_", " ")
    x_title = {"text": _label(x_name[:1].upper() + x_name[1:]), "font": {"size": 12}, "standoff": 8}
    layout = {
        "template": "none",
        "font": {"family": "system-ui, sans-serif", "size": 12, "color": "#374151"},
        "margin": {"l": 8, "r": 16, "t": 8, "b": 8},
        "hovermode": "x unified",
        "hoverlabel": {"namelength": -1},
        "dragmode": False,
        "showlegend": True,
        "legend": {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom", "maxheight": 0.6},
        "xaxis": axis | {"showgrid": False, "zeroline": False, "ticks": "outside", "title": x_title},
        "yaxis": axis | {"hoverformat": ",.4~r", "tickformat": ",~r", "ticklabelstandoff": 4},
    }
    return Plot(title, unit, data, go.Figure(traces, layout), note)
