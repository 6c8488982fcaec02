"""Dimensionless features of a stored run, worked out from its system and weather."""

from collections.abc import Sequence

import pandas as pd

from cosim.regression.source import Source

PHYSICAL_SET: tuple[str, ...] = ()


def with_physical_features(table: pd.DataFrame, source: Source, wanted: Sequence[str]) -> pd.DataFrame:
    return table
