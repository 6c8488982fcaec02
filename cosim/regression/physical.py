"""Adding physical features, by name, to the rows of a database."""

from collections.abc import Sequence

import pandas as pd

from cosim.errors import InputError
from cosim.regression.columns import find_column
from cosim.regression.source import Source, database_path, fault_of_rows

PHYSICAL_SET = (
    "fchart_x",
    "fchart_y",
    "fchart_y_spread",
    "steady_fraction",
    "steady_fraction_60",
    "grazing_share",
    "diffuse_share",
    "tank_loss_ratio",
    "tank_carryover",
    "pump_threshold",
)
"""What the feature name 'physical' stands for."""
PHYSICAL_FEATURES = (*PHYSICAL_SET, "fchart_fraction", "storage_l_m2", "draw_l_m2")


def with_physical_features(table: pd.DataFrame, source: Source, wanted: Sequence[str]) -> pd.DataFrame:
    """The table as it is, unless it lacks a physical feature that is wanted."""
    missing = [name for name in wanted if name.lower() in PHYSICAL_FEATURES and find_column(table, name) is None]
    if not missing:
        return table
    if (path := database_path(source)) is None:
        raise InputError(
            f"There is no column '{missing[0]}'. Physical features are worked out from each run's system and "
            "weather, so they need a results database or a case, not a table."
        )
    from cosim.regression.case_rows import stored_features

    return table.join(stored_features(path, table.loc[fault_of_rows(table) == "", "case_id"]), on="case_id")
