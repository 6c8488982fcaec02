"""The search for the cause of the flat-plate gap, among the inputs that the paper leaves open.

Each reading runs the native model with EnergyPlus's conventions on, which spares a hundred runs of the engine.
"""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

import cosim
from cosim.studies.poland.paper import STATIONS, YIELD_COLUMNS, systems, table_2
from native_model.conventions import ALL_CONVENTIONS
from native_model.demand import daily_mains_c
from native_model.rating import rating
from native_model.simulate import simulate
from weather.calendar import FloatArray, monthly_means

AS_DESCRIBED = "as in case.toml"
ONE_MAINS = "Białystok's mains in every city"
_APERTURE_SHARE = 0.9
Values = dict[str, Any]


def _readings(flat: cosim.System, bialystok: cosim.WeatherYear) -> dict[str, tuple[Values, Values]]:
    """The keys that change for both loops, and those that change for the flat plates alone."""
    curve = vars(rating(flat.collector))
    on_aperture = {f"collector.{key}": _APERTURE_SHARE * curve[key] for key in ("eta0", "a1", "a2")}
    mains = {"demand.mains_c": monthly_means(daily_mains_c(flat.demand, bialystok).repeat(24))}
    return {
        AS_DESCRIBED: ({}, {}),
        "coefficients on mean temperature": ({"collector.reference": "mean"}, {}),
        f"flat plate rated on {_APERTURE_SHARE:g} of its gross area": ({}, on_aperture),
        "flat plate with b0 = 0.2": ({}, {"collector.b0": 0.2}),
        "seven rows, 5 m apart": ({"collector.rows": 7, "collector.row_pitch_m": 5}, {}),
        "pump on at 10 K, off at 2 K": ({"control.on_k": 10, "control.off_k": 2}, {}),
        "a hotel's draw": ({"demand.profile": "hotel"}, {}),
        "solar tank heated to 55-60 °C": ({"auxiliary.location": "tank", "auxiliary.setpoint_c": 60}, {}),
        ONE_MAINS: (mains, {}),
        "those mains, and b0 = 0.2": (mains, {"collector.b0": 0.2}),
    }


def _yields_kwh_m2(system: cosim.System, years: Iterable[cosim.WeatherYear]) -> FloatArray:
    return np.array([simulate(system, year, ALL_CONVENTIONS).annual["yield_kwh_m2"] for year in years])


def search(years: Mapping[str, cosim.WeatherYear]) -> pd.DataFrame:
    """For each reading: the gaps to Table 2 at the three stations, and what air warmer by 1 K adds to their yield."""
    plants, paper = systems(), table_2().loc[list(STATIONS)]
    stations = [years[city] for city in STATIONS]
    warmer = [replace(year, air_c=year.air_c + 1) for year in stations]

    def gaps_and_gain(kind: str, values: Values) -> tuple[FloatArray, float]:
        ours, when_warmer = (_yields_kwh_m2(plants[kind].with_values(values), some) for some in (stations, warmer))
        return 100 * (ours / paper[YIELD_COLUMNS[kind]].to_numpy() - 1), float(np.mean(when_warmer - ours))

    rows = {}
    for reading, (both, flat_only) in _readings(plants["flat-plate"], years["Białystok"]).items():
        flat_pct, flat_per_k = gaps_and_gain("flat-plate", both | flat_only)
        tube_pct, tube_per_k = gaps_and_gain("evacuated-tube", both)
        rows[reading] = [*flat_pct, flat_per_k, max(tube_pct, key=abs), tube_per_k]
    columns = [*(f"{city}_pct" for city in STATIONS), "flat_kwh_m2_k", "worst_tube_pct", "tube_kwh_m2_k"]
    return pd.DataFrame.from_dict(rows, orient="index", columns=columns).rename_axis("reading").round(1) + 0.0
