"""Draws the document model's figures. matplotlib is imported here and nowhere else."""

import io
import itertools
import math
import textwrap
import threading
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import matplotlib
import matplotlib.figure
import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.patheffects import withStroke
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter
from matplotlib.tri import Triangulation

from cadroll.i18n import number, tr
from cadroll.report.document import (
    Bars,
    Chart,
    Dimension,
    FieldMap,
    Figure,
    Label,
    Panel,
    Sketch,
    SurfaceMap,
    printable,
)
from cadroll.report.figures import variant_title

# DejaVu Sans comes with matplotlib, so nothing depends on the machine's fonts.
FONT_FOLDER = Path(matplotlib.get_data_path()) / "fonts" / "ttf"
WIDTH = 7.2  # inches

_INK, _FAILED, _SIZES = "#1c2430", "#b3261e", "#123f75"
_ROLES = {"original": "#7d8794", "optimised": "#1f5fa8"}
_OTHERS = ("#1f5fa8", "#d9822b", "#1e7b3c", "#8e4585", "#5a6470", "#b3261e", "#17a2a8")
_FILLS = {
    "metal": ("#b9c3d0", _INK),
    "removed": ("#f6c9a0", "none"),
    "void": ("white", _INK),
    "diagram": ("#cfe0f4", "#1f5fa8"),
}
_LINES = {
    "line": (_INK, 1.1, "solid"),
    "thin": (_INK, 0.5, "solid"),
    "centre": ("#5a6470", 0.5, "dashdot"),
    "original": (_ROLES["original"], 1.2, "dashed"),
    "optimised": (_ROLES["optimised"], 1.4, "solid"),
}
# Without its darkest end, on which a solid's shading would not show.
_SHADED = ListedColormap(matplotlib.colormaps["turbo"](np.linspace(0.1, 1, 256)))
_STYLE: Any = {
    "font.family": "sans-serif",
    "font.sans-serif": ["DejaVu Sans", "Verdana"],
    "font.size": 8,
    "text.parse_math": False,
    "text.usetex": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "cadroll",
    "axes.titlesize": 8.5,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "grid.color": "#e3e6eb",
    "grid.linewidth": 0.6,
    "legend.framealpha": 0.85,
    "legend.edgecolor": "none",
    "legend.fontsize": 7.5,
}
_CLEAR = {"boxstyle": "square,pad=0.05", "facecolor": "white", "edgecolor": "none", "alpha": 0.85}
# matplotlib's settings are global.
_DRAWING = threading.Lock()


def _ticks() -> FuncFormatter:
    return FuncFormatter(lambda value, _: number(round(float(value), 12) + 0.0, ".7g"))


def _peak(axes: Axes, peak: Label) -> None:
    """Its figure stands beyond it, and toward the chart's middle."""
    (x, y), middle = peak.at, sum(axes.get_xlim()) / 2
    axes.plot(x, y, "o", markersize=3, color=_INK)
    axes.margins(y=0.16)
    side: dict[str, Any] = {"ha": "left" if x < middle else "right", "va": "bottom" if y >= 0 else "top"}
    offset = 0, math.copysign(2.5, y)
    axes.annotate(
        peak.text, peak.at, offset, textcoords="offset points", fontsize=7.5, in_layout=False, bbox=_CLEAR, **side
    )


def _chart(axes: Axes, chart: Chart) -> None:
    colours = itertools.cycle(_OTHERS)
    for curve in chart.curves:
        role = curve.role in _ROLES
        look: dict[str, Any] = {"color": _ROLES[curve.role] if role else next(colours), "label": printable(curve.label)}
        if curve.style == "points":
            axes.plot(curve.x, curve.y, "o", markersize=3.5, **look)
        else:
            axes.plot(
                curve.x, curve.y, linestyle=curve.style, linewidth=2.2 if curve.role == "original" else 1.2, **look
            )
    for label, value in chart.limits:
        axes.axhline(value, color=_FAILED, linewidth=0.9, linestyle="dashed", label=label)
    for peak in chart.peaks:
        _peak(axes, peak)
    if chart.logarithmic:
        axes.loglog()
    for axis, label, room in ((axes.xaxis, chart.x_label, 55), (axes.yaxis, chart.y_label, 24)):
        axis.set_label_text(textwrap.fill(label, room))
        axis.set_major_formatter(_ticks())
        if chart.logarithmic:
            axis.set_major_locator(LogLocator(subs=(1, 2, 5), numticks=12))
            axis.set_minor_formatter(NullFormatter())
        else:
            axis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
    axes.grid(True)
    lowest, highest = axes.get_ylim()
    if not chart.logarithmic and 0 < lowest < 0.6 * highest:
        axes.set_ylim(bottom=0)


def _legends(canvas: matplotlib.figure.Figure, charts: Sequence[Axes], columns: int) -> None:
    """Outside the curves: one for the figure if its charts draw the same things, or else one over each."""
    entries: list[dict[str, Any]] = [
        dict(zip(*reversed(axes.get_legend_handles_labels()), strict=True)) for axes in charts
    ]
    fullest = max(entries, key=len, default={})
    same = all(
        label in fullest and line.get_color() == fullest[label].get_color()
        for own in entries
        for label, line in own.items()
    )
    look: dict[str, Any] = {"frameon": False, "borderaxespad": 0.1, "columnspacing": 1.2}
    for axes, own in zip(charts, [fullest] if same else entries, strict=False):
        if len(own) > 1:
            across = max(1, (120 if same else 105 // columns) // (max(map(len, own)) + 8))
            if same:
                canvas.legend(own.values(), own, loc="outside upper center", ncols=across, **look)
            else:
                axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=across, **look)


def _dimensions(axes: Axes, dimensions: Sequence[Dimension], reach: float) -> None:
    """`reach` is about the size of a text. Each stands on its line, or off a short one, as clear as it can be."""
    taken, lines, heads = [complex(math.inf)], [], []
    for size in dimensions:
        start, end = complex(*size.start), complex(*size.end)
        along, middle = (end - start) / (abs(end - start) or 1), (start + end) / 2
        short = abs(end - start) < reach * (1.2 + 0.3 * len(size.text))
        lines.append([start, end])
        for tip, inward in ((start, along), (end, -along)):
            back = 0.4 * reach * (-inward if abs(end - start) < reach else inward)
            heads.append([tip, tip + back * (1 + 0.22j), tip + back * (1 - 0.22j)])
        if short:
            places = middle + 1.6 * reach * along * np.exp(1j * np.array([-1.6, 1.6, 0.8, -0.8, 2.4, -2.4]))
        else:
            places = start + (end - start) * np.array([0.5, 0.72, 0.28, 0.85, 0.15])
        place = places[np.abs(np.subtract.outer(places, taken)).min(1).clip(max=1.8 * reach).argmax()]
        taken.append(place)
        lines += [[middle, place]] if short else []
        look: dict[str, Any] = {"ha": "center", "va": "center", "color": _SIZES, "bbox": _CLEAR | {"alpha": 1}}
        axes.text(place.real, place.imag, printable(size.text), in_layout=False, zorder=4, **look)
    segments, arrows = ([[(at.real, at.imag) for at in points] for points in each] for each in (lines, heads))
    for drawn in (LineCollection(segments, colors=_SIZES, linewidths=0.6), PolyCollection(arrows, facecolors=_SIZES)):
        drawn.set(zorder=2, clip_on=False)
        axes.add_collection(drawn, autolim=False)


def _sketch(axes: Axes, sketch: Sketch, reach: float) -> None:
    if sketch.dimensions:
        _dimensions(axes, sketch.dimensions, reach)
    for order, (style, shapes) in enumerate(itertools.groupby(sketch.shapes, lambda shape: shape.style)):
        points = [np.asarray(shape.points, float) for shape in shapes]
        if style in _FILLS:
            face, edge = _FILLS[style]
            drawn: Any = PolyCollection(points, facecolors=face, edgecolors=edge, linewidths=0.7)
        else:
            colour, width, dashes = _LINES[style]
            drawn = LineCollection(points, colors=colour, linewidths=width, linestyles=dashes)
        drawn.set(zorder=1 + order / 1e4, clip_on=False)
        axes.add_collection(drawn, autolim=False)
    for label in sketch.labels:
        axes.text(*label.at, printable(label.text), ha="center", va="center", fontsize=7.5, in_layout=False)
    for arrow in sketch.arrows:
        head = {"arrowstyle": "-|>", "color": _FAILED, "shrinkA": 0, "shrinkB": 0, "linewidth": 1}
        axes.annotate("", arrow.head, arrow.tail, arrowprops=head, annotation_clip=False)
        across, up = np.subtract(arrow.tail, arrow.head)
        sideways = abs(across) > abs(up)
        axes.annotate(
            printable(arrow.text),
            arrow.tail,
            (math.copysign(2, across), 0) if sideways else (0, math.copysign(1, up)),
            textcoords="offset points",
            annotation_clip=False,
            color=_FAILED,
            fontsize=7.5,
            ha=("left" if across > 0 else "right") if sideways else "center",
            va="center" if sideways else "bottom" if up > 0 else "top",
        )


def _bars(axes: Axes, bars: Bars) -> None:
    series = {"original": bars.original} | ({} if bars.optimised is None else {"optimised": bars.optimised})
    thickness, rows = 0.8 / len(series), np.arange(len(bars.names))
    right = min(max(1.12, *(1.1 * max(values) for values in series.values())), 2.5) * 100
    for index, (name, values) in enumerate(series.items()):
        colour = _ROLES[name if len(series) > 1 else "optimised"]
        places = rows + (index + 0.5) * thickness - 0.4
        axes.barh(
            places, np.minimum(np.multiply(values, 100), right), thickness, color=colour, label=variant_title(name)
        )
    axes.axvline(100, color=_FAILED, linewidth=0.9, linestyle="dashed")
    axes.set_yticks(rows, [textwrap.shorten(printable(name), 62, placeholder="…") for name in bars.names], fontsize=7.5)
    axes.set(xlim=(0, right), ylim=(len(rows) - 0.4, -0.6), xlabel=f"{tr('Used')}, %", axisbelow=True)
    axes.grid(True, axis="x")
    if len(series) > 1:
        axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2, borderaxespad=0)


def _surface(axes: Axes, surface: SurfaceMap, scale: ScalarMappable, reach: float) -> None:
    """As a picture, since the triangles are many. Each label stands `reach` from its point, clear of the others."""
    colours = np.where(np.isnan(surface.values)[:, None], 0.75, scale.to_rgba(np.nan_to_num(surface.values))[:, :3])
    colours = colours * surface.light[:, None]
    drawn = PolyCollection(
        list(surface.triangles), facecolors=colours, edgecolors=colours, linewidths=0.2, rasterized=True
    )
    axes.add_collection(drawn, autolim=False)
    taken = [complex(*label.at) for label in surface.labels]
    ring = {"boxstyle": "circle,pad=0.12", "facecolor": "white", "edgecolor": _INK, "linewidth": 0.4}
    leader: dict[str, Any] = {"arrowstyle": "-", "color": _INK, "linewidth": 0.4, "shrinkA": 0, "shrinkB": 0}
    leader["path_effects"] = [withStroke(linewidth=1.2, foreground="white")]
    for label in surface.labels:
        around = complex(*label.at) + reach * np.exp(1j * np.linspace(0.8, 0.8 + math.tau, 12, endpoint=False))
        taken.append(place := around[np.abs(np.subtract.outer(around, taken)).clip(max=1.5 * reach).prod(1).argmax()])
        look: dict[str, Any] = {"ha": "center", "va": "center", "fontsize": 5.5, "bbox": ring, "arrowprops": leader}
        axes.annotate(label.text, label.at, (place.real, place.imag), annotation_clip=False, **look).set_in_layout(
            False
        )


def _extent(panel: Sketch | FieldMap | SurfaceMap) -> Any:
    """The lower left and the upper right corner."""
    if isinstance(panel, FieldMap):
        points = panel.points
    elif isinstance(panel, SurfaceMap):
        points = panel.triangles.reshape(-1, 2)
    else:
        marks = [[label.at for label in panel.labels], *([arrow.tail, arrow.head] for arrow in panel.arrows)]
        marks += [[size.start, size.end] for size in panel.dimensions]
        points = np.vstack([np.reshape(part, (-1, 2)) for part in (*(shape.points for shape in panel.shapes), *marks)])
    return np.array([points.min(0), points.max(0)])


def _row_height(panel: Panel, width: float, span: Any, rows: int) -> float:
    if isinstance(panel, Chart):
        return 2.5 if rows == 1 else 1.95
    if isinstance(panel, Bars):
        return min(8.5, 0.75 + 0.2 * len(panel.names))
    if isinstance(panel, SurfaceMap):
        return float(min(width * span[1] / span[0], 3.3) + 0.45)
    return float(min(0.94 * width * span[1] / span[0], 3.3 if rows == 1 else 2.4) + 0.28)


def _draw(figure: Figure) -> matplotlib.figure.Figure:
    panels: Sequence[Panel] = figure.panels
    columns = min(figure.columns, len(panels))
    rows = math.ceil(len(panels) / columns)
    extents = {index: _extent(panel) for index, panel in enumerate(panels) if not isinstance(panel, Chart | Bars)}
    span = np.max([np.ptp(extent, axis=0) for extent in extents.values()] or [[1, 1]], axis=0).astype(float)
    labelled = any(getattr(panel, name, ()) for panel in panels for name in ("labels", "arrows", "dimensions"))
    span = np.maximum(span, 1e-9) + (0.05 if labelled else 0.015) * span.max()
    heights = [
        max(_row_height(panel, WIDTH / columns, span, rows) for panel in panels[row * columns : (row + 1) * columns])
        for row in range(rows)
    ]
    maps = [panel for panel in panels if isinstance(panel, FieldMap | SurfaceMap)]
    canvas = matplotlib.figure.Figure((WIDTH, min(sum(heights) + 0.55 * bool(maps), 9)), layout="constrained")
    grid = canvas.add_gridspec(rows, columns, height_ratios=heights)
    levels = MaxNLocator(14).tick_values(
        min((np.nanmin(m.values) for m in maps), default=0), max((np.nanmax(m.values) for m in maps), default=1)
    )
    charts = []
    for index, panel in enumerate(panels):
        axes = canvas.add_subplot(grid[divmod(index, columns)])
        if isinstance(panel, Chart):
            _chart(axes, panel)
            charts.append(axes)
        elif isinstance(panel, Bars):
            _bars(axes, panel)
        else:
            if isinstance(panel, Sketch):
                _sketch(axes, panel, 0.14 * max(span[0] * columns / WIDTH, span[1] / heights[index // columns]))
            elif isinstance(panel, SurfaceMap):
                bands: Any = ScalarMappable(BoundaryNorm(levels, _SHADED.N), _SHADED)
                _surface(axes, panel, bands, 0.045 * span.max() * (1 + (span[1] > span[0]) / 2))
            else:
                bands = axes.tricontourf(
                    Triangulation(panel.points[:, 0], panel.points[:, 1], panel.triangles),
                    panel.values,
                    levels=levels,
                    cmap="turbo",
                )
            low, high = extents[index].mean(0) + np.outer([-0.5, 0.5], span)
            axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal", xticks=[], yticks=[])
            axes.set_axis_off()
            axes.set_title(printable(panel.title), pad=3)
    _legends(canvas, charts, columns)
    if maps:
        canvas.colorbar(
            bands,
            ax=canvas.axes,
            location="bottom",
            aspect=50,
            shrink=0.8,
            fraction=0.3 / sum(heights),
            label=maps[0].value_label,
            format=_ticks(),
        )
    return canvas


def _saved(figure: Figure, **options: Any) -> bytes:
    buffer = io.BytesIO()
    with _DRAWING, matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        # A name may hold a character that the font lacks; the reader's own fonts then draw it.
        warnings.filterwarnings("ignore", "Glyph")
        _draw(figure).savefig(buffer, **options)
    return buffer.getvalue()


def svg(figure: Figure) -> bytes:
    return _saved(figure, format="svg", dpi=170, metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))


def png(figure: Figure) -> bytes:
    return _saved(figure, format="png", dpi=170)
