"""Numbers that describe a system at a site in the same terms whatever its size, for use as features.

They come from the inputs, the irradiation on the plane and the load: never from the heat that an engine found.
"""

import numpy as np

from native_model.batch import Batch, simulate_batch
from native_model.design import Design
from native_model.fchart import fchart, mean_modifier
from native_model.modifiers import ENERGYPLUS_CUTOFF_DEG
from weather.calendar import HOURS, FloatArray
from weather.sun import hourly_sun
from weather.year import WeatherYear

_PLANES_AT_A_TIME = 500


def physical_features(batch: Batch, weather: WeatherYear) -> dict[str, FloatArray]:
    """Each feature for each case. Those that are shares of the load are NaN where there is none."""
    design = batch.design(weather.site.latitude)
    tank, demand = design.system.tank, design.system.demand
    year = simulate_batch(batch, weather)
    chart = fchart(design, weather, year.monthly["irradiation_kwh_m2"], year.monthly["load_kwh"])
    load_kwh = np.where(year.annual["load_kwh"] > 0, year.annual["load_kwh"], np.nan)
    x, y, fraction = (np.where(load_kwh > 0, chart.annual(v), np.nan) for v in (chart.x, chart.y, chart.solar_fraction))
    around_tank_c = weather.mean_air_c if tank.location == "outdoors" else tank.room_c
    with np.errstate(divide="ignore", invalid="ignore"):
        features = {
            "fchart_x": x,
            "fchart_y": y,
            "fchart_fraction": fraction,
            "fchart_y_spread": np.sqrt(chart.annual((chart.y - y[:, None]) ** 2)) / y,
            "storage_days": np.where(load_kwh > 0, np.divide(tank.volume_l, demand.litres_per_day), np.nan),
            "tank_loss_ratio": design.tank_ua_w_k * (demand.delivery_c - around_tank_c) * HOURS / 1000 / load_kwh,
            "grazing_share": _grazing_beam_kwh_m2(design, weather) / year.annual["irradiation_kwh_m2"],
            "diffuse_share": weather.dhi_w_m2.sum() / weather.ghi_w_m2.sum(),
            "mean_modifier": mean_modifier(design),
            "storage_l_m2": tank.volume_l / design.area_m2,
            "draw_l_m2": demand.litres_per_day / design.area_m2,
        }
    return {name: np.broadcast_to(values, len(batch)) for name, values in features.items()}


def _grazing_beam_kwh_m2(design: Design, weather: WeatherYear) -> FloatArray:
    """The beam that meets the plane at more than 60°, where glass reflects most and EnergyPlus counts nothing."""
    sun = hourly_sun(weather.site)
    lit = (weather.dni_w_m2 > 0) & (sun.zenith_deg < 90)
    to_sun = _unit_vectors(sun.zenith_deg[lit], sun.azimuth_deg[lit])
    orientations = np.column_stack(np.broadcast_arrays(np.atleast_1d(design.tilt_deg), design.azimuth_deg))
    planes, plane_of_case = np.unique(orientations, axis=0, return_inverse=True)
    totals = []
    for start in range(0, len(planes), _PLANES_AT_A_TIME):
        cosines = _unit_vectors(*planes[start : start + _PLANES_AT_A_TIME].T) @ to_sun.T
        cosines *= (cosines > 0) & (cosines < np.cos(np.radians(ENERGYPLUS_CUTOFF_DEG)))
        totals.append(cosines @ weather.dni_w_m2[lit] / 1000)
    return np.concatenate(totals)[plane_of_case.ravel()]


def _unit_vectors(zenith_deg: FloatArray, azimuth_deg: FloatArray) -> FloatArray:
    zenith, azimuth = np.radians(zenith_deg), np.radians(azimuth_deg)
    return np.column_stack([np.sin(zenith) * np.sin(azimuth), np.sin(zenith) * np.cos(azimuth), np.cos(zenith)])
