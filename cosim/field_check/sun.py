"""The sun over the measured field, and whether the logger's clock agrees with it."""

import numpy as np
import pandas as pd
from pvlib.solarposition import get_solarposition

from native_model.design import Design
from native_model.measured_light import SunlitPlane
from weather.calendar import FloatArray

_MOST_LIGHT_AT_NIGHT = 0.01
_NIGHT_ZENITH_DEG = 93.0


def sunlit_plane(field: Design, times: pd.DatetimeIndex, latitude: float, longitude: float) -> SunlitPlane:
    # Within 0.01° of the SPA and ten times as fast, which counts in a year of minutes.
    sun = get_solarposition(times, latitude, longitude, method="ephemeris")
    albedo = np.array(field.system.sky.albedo)[times.month - 1]
    zenith_deg, azimuth_deg = sun["apparent_zenith"].to_numpy(), sun["azimuth"].to_numpy()
    return SunlitPlane(field.tilt_deg, field.azimuth_deg, albedo, zenith_deg, azimuth_deg, times.dayofyear.to_numpy())


def clock_warnings(plane: SunlitPlane, global_w_m2: FloatArray) -> list[str]:
    share = global_w_m2[plane.sun_zenith_deg > _NIGHT_ZENITH_DEG].sum() / max(global_w_m2.sum(), 1e-9)
    message = f"{share:.0%} of the measured light falls at night. Check timezone, stamp, latitude and longitude."
    return [message] if share > _MOST_LIGHT_AT_NIGHT else []
