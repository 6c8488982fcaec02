"""A user's table of hot water draws."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from cosim.errors import InputError
from weather.calendar import HOURS, FloatArray
from weather.table import column_numbers, read_table

_LEAP_DAY = slice(59 * 24, 60 * 24)
_ROWS_PER_HOUR = (1, 2, 3, 4, 6, 10, 12, 20, 30, 60)
_DRAW = re.compile(r"draw|lit(re|er)|volume|dhw|water|demand|flow|use|usage|consum|weight|share|fraction|^l$")
_CLOCK = re.compile(r"(unnamed.*|index|no\.?|#|h|hr|(hours?|days?|months?|years?|minutes?|date|time|stamp)\b.*)")
_OTHER_UNITS = re.compile(r"\b(gal(lons?)?|gp[mh]|m3|m³|kwh?|wh?|[km]?j|min|s|sec)\b")


def read_draws_l(path: Path) -> FloatArray:
    """Litres at the tap in each hour of a day or of the year, from midnight on. 29 February is dropped."""
    table = read_table(path)
    heading = _draw_heading(table, path)
    label = f"{heading} {table.attrs['units'].get(heading, '')}".strip()
    if unit := _OTHER_UNITS.search(_words(label)):
        raise InputError(f"{path}: '{label}' is in {unit[0]}. Give the litres drawn in each row's interval.")
    litres = column_numbers(table, heading)
    for fault, rows in (("blank", ~np.isfinite(litres)), ("negative", litres < 0)):
        if rows.any():
            raise InputError(f"{path}: {rows.sum()} draws are {fault}, the first in row {rows.argmax() + 1} of the data.")
    return _hourly(litres, path)


def _words(heading: str) -> str:
    return heading.casefold().replace("_", " ").strip()


def _draw_heading(table: pd.DataFrame, path: Path) -> str:
    others = [heading for heading in table.columns if not _CLOCK.fullmatch(_words(heading))]
    named = [heading for heading in others if _DRAW.search(_words(heading))]
    numeric = [heading for heading in others if pd.api.types.is_numeric_dtype(table[heading])]
    # Without headings, a column that counts the rows is the clock.
    varying = [heading for heading in numeric if not (np.diff(table[heading]) == 1).all()]
    for candidates in (named, others, varying):
        if len(candidates) == 1:
            return candidates[0]
    raise InputError(f"{path}: name the one column of draws 'litres'. The columns are {', '.join(table.columns)}.")


def _hourly(litres: FloatArray, path: Path) -> FloatArray:
    for hours in (24, HOURS, HOURS + 24):
        if len(litres) in [hours * rows for rows in _ROWS_PER_HOUR] and (hours > 24 or len(litres) == 24):
            hourly: FloatArray = litres.reshape(hours, -1).sum(axis=1)
            return np.delete(hourly, _LEAP_DAY) if hours > HOURS else hourly
    raise InputError(
        f"{path} has {len(litres):,} draws. It needs 24 for a day, or a year from 1 January: "
        f"{HOURS} hours, or equal shorter intervals."
    )
