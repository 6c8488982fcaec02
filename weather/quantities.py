"""The quantities of a weather record: their valid ranges, and their place and missing code in an EPW."""

from typing import NamedTuple


class Quantity(NamedTuple):
    label: str
    unit: str
    lowest: float
    highest: float
    epw_field: int
    epw_missing: float


IRRADIANCE = ("ghi_w_m2", "dni_w_m2", "dhi_w_m2")

# The ranges are those that EnergyPlus accepts; irradiance leaves room for cloud enhancement in one-minute data.
QUANTITIES = {
    "air_c": Quantity("air temperature", "°C", -90, 70, 6, 99.9),
    "dew_point_c": Quantity("dew point", "°C", -90, 70, 7, 99.9),
    "humidity_pct": Quantity("relative humidity", "%", 0, 110, 8, 999),
    "pressure_pa": Quantity("pressure", "Pa", 31001, 120000, 9, 999999),
    "extraterrestrial_horizontal_w_m2": Quantity("extraterrestrial horizontal irradiance", "W/m²", 0, 1500, 10, 9999),
    "extraterrestrial_normal_w_m2": Quantity("extraterrestrial normal irradiance", "W/m²", 0, 1500, 11, 9999),
    "sky_infrared_w_m2": Quantity("sky infrared", "W/m²", 0, 1000, 12, 9999),
    "ghi_w_m2": Quantity("GHI", "W/m²", 0, 2000, 13, 9999),
    "dni_w_m2": Quantity("DNI", "W/m²", 0, 2000, 14, 9999),
    "dhi_w_m2": Quantity("DHI", "W/m²", 0, 2000, 15, 9999),
    "global_illuminance_lx": Quantity("global illuminance", "lx", 0, 250000, 16, 999999),
    "direct_illuminance_lx": Quantity("direct illuminance", "lx", 0, 250000, 17, 999999),
    "diffuse_illuminance_lx": Quantity("diffuse illuminance", "lx", 0, 250000, 18, 999999),
    "wind_direction_deg": Quantity("wind direction", "°", 0, 360, 20, 999),
    "wind_m_s": Quantity("wind speed", "m/s", 0, 40, 21, 999),
    "total_cloud_tenths": Quantity("total sky cover", "tenths", 0, 10, 22, 99),
    "opaque_cloud_tenths": Quantity("opaque sky cover", "tenths", 0, 10, 23, 99),
    "precipitable_water_mm": Quantity("precipitable water", "mm", 0, 200, 28, 999),
    "albedo": Quantity("albedo", "", 0, 1, 32, 999),
    "rain_mm": Quantity("rain", "mm", 0, 500, 33, 999),
}
PER_INTERVAL = frozenset(
    key for key in QUANTITIES if key.startswith(("extraterrestrial", "rain")) or key.endswith("_lx")
)
"""Beside irradiance, what belongs to a row's whole interval and not to a moment."""
