"""Energy month by month."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from cosim.plots.panel import ENGINE_NAMES, add_legend, new_panel
from cosim.plots.style import ENGINE_COLOURS, GREEN, INK
from weather.calendar import MONTH_NAMES

_MONTHS = np.arange(12)
_PALE_GREY = "#C4C4C4"


def _month_axes(title: str) -> tuple[Figure, Axes]:
    figure, (axes,) = new_panel(title)
    axes.set_xticks(_MONTHS, MONTH_NAMES, size=8.5)
    axes.set(xlim=(-0.6, 11.6), ylabel="Heat in the month (kWh)")
    axes.grid(axis="x", visible=False)
    return figure, axes


def supply_figure(monthly: pd.DataFrame) -> Figure:
    """The load of each month, split between the sun and the back-up heater."""
    figure, axes = _month_axes("Heat for hot water")
    solar_kwh = monthly["solar_fraction"] * monthly["load_kwh"]
    axes.bar(_MONTHS, solar_kwh, 0.72, color=GREEN, label="From the sun")
    axes.bar(_MONTHS, monthly["auxiliary_kwh"], 0.72, bottom=solar_kwh, color=_PALE_GREY, label="Auxiliary heat")
    axes.hlines(monthly["load_kwh"], _MONTHS - 0.36, _MONTHS + 0.36, color=INK, linewidth=1.4, label="Load")
    axes.use_sticky_edges = False
    axes.set_ylim(bottom=0)
    add_legend(figure, axes)
    return figure


def collected_figure(monthly: Mapping[str, pd.DataFrame]) -> Figure:
    """Collected heat in each month, for each engine that is a key of `monthly`."""
    figure, axes = _month_axes("Heat collected")
    width = 0.8 / len(monthly)
    for place, (engine, months) in enumerate(monthly.items()):
        centres = _MONTHS - 0.4 + (place + 0.5) * width
        axes.bar(centres, months["collected_kwh"], width, color=ENGINE_COLOURS[engine], label=ENGINE_NAMES[engine])
    add_legend(figure, axes)
    return figure
