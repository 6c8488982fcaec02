"""Results and comparisons as terminal tables."""

import calendar
from collections.abc import Sequence
from typing import TYPE_CHECKING

from cosim.cli.output import print_table

if TYPE_CHECKING:
    from cosim.reconcile.comparison import Comparison
    from native_model.result import Result

_ENERGIES = {
    "incident_kwh": "incident",
    "collected_kwh": "collected",
    "pump_heat_kwh": "pump heat",
    "pipe_loss_kwh": "pipe loss",
    "tank_loss_kwh": "tank loss",
    "released_kwh": "released",
    "load_kwh": "load",
    "auxiliary_kwh": "auxiliary",
}
_ANNUAL_ROWS = {name: (f"{label}, kWh", "z,.1f") for name, label in _ENERGIES.items()} | {
    "effective_kwh": ("effective, kWh", "z,.1f"),
    "yield_kwh_m2": ("yield, kWh/m²", "z,.1f"),
    "solar_fraction": ("solar fraction", ".3f"),
    "stagnation_hours": ("stagnation, h", ",.0f"),
    "balance_residual_kwh": ("balance residual, kWh", "z,.2f"),
}
_QUANTITY_LABELS = {name: f"{label}, kWh" for name, label in _ENERGIES.items()} | {"tank_c": "tank, K"}


def print_months(result: "Result") -> None:
    shown = [name for name in _ENERGIES if result.annual[name] or name in ("collected_kwh", "auxiliary_kwh")]
    periods = [*((calendar.month_abbr[month], result.monthly.loc[month]) for month in range(1, 13))]
    rows = [
        [label, *(f"{figures[name]:z,.0f}" for name in shown), f"{figures['solar_fraction']:.3f}"]
        for label, figures in [*periods, ("Year", result.annual)]
    ]
    title = f"{result.weather.site.name}, {result.engine} engine, kWh"
    print_table(title, ["", *(_ENERGIES[name] for name in shown), "solar fraction"], rows)


def print_annual(comparison: "Comparison") -> None:
    results = (comparison.native, comparison.matched, comparison.energyplus)
    rows = [
        [label, *(f"{result.annual[name]:{form}}" for result in results)]
        for name, (label, form) in _ANNUAL_ROWS.items()
        if name not in _ENERGIES or any(result.annual[name] for result in results)
    ]
    print_table(comparison.site, ["", "native", "matched", "EnergyPlus"], rows)


def print_bridge(comparison: "Comparison") -> None:
    figures = ["collected_kwh", "auxiliary_kwh"]
    lines = [
        [str(cause), *(f"{line[name]:+z,.1f}" for name in figures)] for cause, line in comparison.bridge.iterrows()
    ]
    first, last = (
        [label, *(f"{result.annual[name]:z,.1f}" for name in figures)]
        for label, result in (("native", comparison.native), ("EnergyPlus", comparison.energyplus))
    )
    title = f"Bridge at {comparison.site}: what each of EnergyPlus's conventions is worth"
    print_table(title, ["cause", "collected, kWh", "auxiliary, kWh"], [first, *lines, last])


def print_statistics(comparison: "Comparison") -> None:
    rows = [
        [
            _QUANTITY_LABELS[row["quantity"]] if row["period"] == "hour" else "",
            row["period"],
            *(f"{row[name]:z,.4f}" for name in ("bias", "rmse")),
            *("" if row["quantity"] == "tank_c" else f"{row[name]:z.2f}" for name in ("bias_pct", "cvrmse_pct")),
        ]
        for row in comparison.statistics.reset_index().to_dict("records")
    ]
    headings = ["", "by", "bias", "RMSE", "bias, %", "CV(RMSE), %"]
    print_table("Matched less EnergyPlus", headings, rows, text_columns=2)


def print_agreement(comparisons: Sequence["Comparison"]) -> None:
    rows = [
        [
            comparison.site,
            *(f"{result.annual['collected_kwh']:,.0f}" for result in (comparison.native, comparison.energyplus)),
            f"{comparison.agreement['collected_bias_pct']:+z.2f}",
            f"{comparison.agreement['auxiliary_bias_pct_of_load']:+z.2f}",
            f"{comparison.agreement['collected_hourly_cvrmse_pct']:.2f}",
            f"{comparison.agreement['tank_rmse_k']:.2f}",
            "yes" if comparison.agrees else "NO",
        ]
        for comparison in comparisons
    ]
    headings = ["site", "native\nkWh", "E+\nkWh", "collected\n%", "auxiliary\n% of load", "hourly\nCV, %", "tank\nK"]
    title = "Collected heat, and the difference from EnergyPlus that is left with its conventions on"
    print_table(title, [*headings, "agree"], rows)
