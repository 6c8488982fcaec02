"""Finding the columns that a user names, and reading them as numbers."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from cosim.errors import InputError
from weather.errors import suggestion

SITE_COLUMNS = ("site", "city", "station", "location", "site_name", "city_name", "station_name", "town", "place")
_MOST_LISTED = 30


def names(given: str | Sequence[str]) -> list[str]:
    """Names from a list, or from one text with commas between them."""
    parts = given.split(",") if isinstance(given, str) else given
    return [name for part in parts if (name := str(part).strip())]


def _key(name: str) -> str:
    return "_".join(name.casefold().replace(".", " ").split())


def find_column(table: pd.DataFrame, *candidates: str) -> str | None:
    """The first candidate that the table has. Letter case is ignored, and `tank.volume_l` finds `tank_volume_l`."""
    by_key = {_key(column): column for column in reversed(table.columns)}
    for name in candidates:
        if name in table.columns:
            return name
        if _key(name) in by_key:
            return str(by_key[_key(name)])
    return None


def require_column(table: pd.DataFrame, name: str, role: str) -> str:
    if (column := find_column(table, name)) is not None:
        return column
    listed = ", ".join(table.columns[:_MOST_LISTED]) + (", …" if len(table.columns) > _MOST_LISTED else "")
    raise InputError(f"There is no column '{name}' ({role}).{suggestion(name, table.columns)} The table has: {listed}.")


def numbers(table: pd.DataFrame, column: str) -> "pd.Series[float]":
    """The column as floats, with NaN for blanks. Text and infinity are refused, never read as blank."""
    cells = table[column]
    if pd.api.types.is_numeric_dtype(cells):
        values = cells.astype(float)
        wrong = values.abs() == np.inf
    else:
        text = cells.astype("string").str.strip().fillna("")
        values = pd.to_numeric(text, errors="coerce").astype(float)
        wrong = (text != "") & ~np.isfinite(values)
    if wrong.any():
        first = int(np.argmax(wrong.to_numpy(dtype=bool)))
        advice = "Correct it or leave it blank." if values.notna().any() else "To fit each kind apart, use --by."
        raise InputError(
            f"Column '{column}' must hold finite numbers, but data row {table.index[first] + 1} "
            f"has '{str(cells.iloc[first])[:40]}'. {advice}"
        )
    return values


def labels(cells: "pd.Series[str]") -> "pd.Series[str]":
    """Cells as text that compares equal however it was stored: 40, 40.0 and '40' are all '40'. Blanks are ''."""
    codes, distinct = pd.factorize(cells)
    return pd.Series(np.array([*map(label, distinct), ""], dtype=object)[codes], index=cells.index)


def label(value: object) -> str:
    return f"{value:.12g}" if isinstance(value, float) else str(value).strip()
