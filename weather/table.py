"""A user's table as a DataFrame."""

import io
from pathlib import Path

import pandas as pd

from weather.text import read_text


def read_table(path: str | Path) -> pd.DataFrame:
    """A CSV, TSV or xlsx table, with its numbers parsed."""
    if Path(path).suffix.lower() == ".xlsx":
        return pd.read_excel(path)
    return pd.read_csv(io.StringIO(read_text(path)), sep=None, engine="python")
