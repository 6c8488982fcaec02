"""What the studies' plots have in common."""

from collections.abc import Iterable

import pandas as pd
from matplotlib.axes import Axes

from cosim.plots.style import COLOURS

MONTH_NAMES = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
"""Not the calendar module's, which follow the locale."""


def month_axis(axes: Axes, months: Iterable[int] = range(1, 13)) -> None:
    ticks = list(months)
    axes.set_xticks(ticks, [MONTH_NAMES[month - 1] for month in ticks])


def beside_published(axes: Axes, ours: pd.DataFrame, published: pd.DataFrame) -> None:
    """For each column, ours as a line and the paper's as rings of the same colour."""
    for name, colour in zip(ours, COLOURS, strict=False):
        axes.plot(ours.index, ours[name], color=colour, label=str(name))
        axes.plot(published.index, published[name], "o", color=colour, markerfacecolor="none", markersize=5)
