"""One engine's values against the other's."""

from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure

from cosim.plots.panel import ENGINE_NAMES, add_legend, new_panel
from cosim.plots.style import ENGINE_COLOURS, INK
from weather.calendar import FloatArray

_MOST_VECTOR_POINTS = 300


def parity_figure(title: str, unit: str, ours: Mapping[str, FloatArray], energyplus: FloatArray) -> Figure:
    """`ours` holds the values of the native model, the matched run or both."""
    figure, (axes,) = new_panel(title, height_in=3.9)
    is_dense = len(energyplus) > _MOST_VECTOR_POINTS
    for engine, values in ours.items():
        look = {"markersize": 2.2 if is_dense else 5, "markeredgewidth": 0, "rasterized": is_dense}
        axes.plot(energyplus, values, "o", color=ENGINE_COLOURS[engine], label=ENGINE_NAMES[engine], **look)  # type: ignore[arg-type]
    limits = np.array([axes.get_xlim(), axes.get_ylim()])
    ends = (limits.min(), limits.max())
    axes.plot(ends, ends, color=INK, linewidth=0.6, linestyle=(0, (5, 4)), label="Equal")
    axes.set(xlim=ends, ylim=ends, xlabel=f"EnergyPlus ({unit})", ylabel=f"Native model ({unit})")
    add_legend(figure, axes, markerscale=3 if is_dense else 1.3)
    return figure
