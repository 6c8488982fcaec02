"""Whether the native model, with EnergyPlus's conventions on, gives EnergyPlus's result."""

import pandas as pd

from cosim.reconcile.statistics import percent_of
from native_model.design import design
from native_model.fluids import WATER
from native_model.result import Result

MEANINGS = {
    "incident_bias_pct": "annual irradiation, % of EnergyPlus's",
    "collected_bias_pct": "annual collected heat, % of EnergyPlus's",
    "auxiliary_bias_pct_of_load": "annual auxiliary heat, % of the load",
    "collected_hourly_cvrmse_pct": "hourly CV(RMSE) of collected heat, %",
    "tank_rmse_k": "hourly RMSE of tank temperature, K",
    "native_balance_pct": "the native energy balance, % of the heat that enters",
    "energyplus_balance_pct": "EnergyPlus's energy balance, % of the heat that enters",
}

_PLAIN_LIMITS = dict(zip(MEANINGS, (0.5, 0.5, 0.5, 5.0, 0.5, 1e-4, 0.2), strict=True))
_ANNUAL = ("incident_bias_pct", "collected_bias_pct", "auxiliary_bias_pct_of_load")


def _balance_pct(result: Result) -> float:
    annual = result.annual
    # Collected heat, unless the sun gives less than the heater and the pump, as in a year of shutdown.
    entering_kwh = max(annual["collected_kwh"], annual["auxiliary_kwh"] + annual["pump_heat_kwh"])
    return percent_of(annual["balance_residual_kwh"], entering_kwh)


def agreement(matched: Result, energyplus: Result, statistics: pd.DataFrame) -> dict[str, float]:
    """`statistics` are those of `matched` against `energyplus`."""
    figures = statistics.to_dict("index")
    auxiliary_base_kwh = matched.annual["load_kwh"] or energyplus.annual["collected_kwh"]
    values = (
        figures["incident_kwh", "year"]["bias_pct"],
        figures["collected_kwh", "year"]["bias_pct"],
        percent_of(figures["auxiliary_kwh", "year"]["bias"], auxiliary_base_kwh),
        figures["collected_kwh", "hour"]["cvrmse_pct"],
        figures["tank_c", "hour"]["rmse"],
        _balance_pct(matched),
        _balance_pct(energyplus),
    )
    return {name: float(value) for name, value in zip(MEANINGS, values, strict=True)}


def limits(result: Result) -> dict[str, float]:
    """The largest size of each figure that counts as agreement. It grows with the parts that the system has."""
    system = result.system
    loop = system.loop
    if system.tank.nodes > 1:
        return _PLAIN_LIMITS | dict.fromkeys(_ANNUAL[1:], 2.0)
    has_more_parts = (
        design(system, result.weather.site.latitude).fluid != WATER
        or loop.exchanger_effectiveness < 1
        or loop.pipe_length_m > 0
        or loop.pump_w > 0
        or system.collector.rows > 1
        or system.auxiliary.location == "tank"
        or system.control.overheating == "stop"
    )
    return _PLAIN_LIMITS | dict.fromkeys(_ANNUAL if has_more_parts else (), 1.0)
