"""One figure of several cases, side by side."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure

from cosim.plots.panel import ENGINE_NAMES, MARK_COLOURS, add_legend, new_panel, short_label
from cosim.plots.style import GREY

_MARKERS = {"native": "o", "matched": "s", "energyplus": "D"}
_ROW_IN, _DECORATION_IN = 0.21, 1.35


def sites_figure(title: str, label: str, names: Sequence[str], values: Mapping[str, Sequence[float]]) -> Figure:
    """A row for each name, with a mark for each engine that is a key of `values`. The axis includes zero."""
    figure, (axes,) = new_panel(title, height_in=_DECORATION_IN + _ROW_IN * max(len(names), 4))
    rows = np.arange(len(names))
    for place, (engine, figures) in enumerate(values.items()):
        colour, name = MARK_COLOURS[engine], ENGINE_NAMES[engine]
        axes.plot(figures, rows, _MARKERS[engine], markersize=4.5 if place else 7.5, color=colour, label=name)
    axes.axvline(0, color=GREY, linewidth=0.9, zorder=1)
    axes.set_yticks(rows, [short_label(name) for name in names])
    axes.set(xlabel=label, ylim=(len(names) - 0.4, -0.6))
    axes.tick_params(axis="y", length=0)
    axes.spines["left"].set_visible(False)
    add_legend(figure, axes)
    return figure
