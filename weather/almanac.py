"""A quick sun for checking, shifting and shaping a series. Loading a file must not wait for pvlib's import and SPA."""

from functools import lru_cache

import numpy as np

from weather.calendar import HOURS, REFERENCE_YEAR, FloatArray
from weather.year import Site

SOLAR_CONSTANT_W_M2 = 1367.0
_DAYS_FROM_J2000 = float((np.datetime64(f"{REFERENCE_YEAR}-01-01") - np.datetime64("2000-01-01")).astype(int)) - 0.5
_SAMPLES_PER_HOUR = 4


def extraterrestrial_w_m2(day_of_year: FloatArray | float) -> FloatArray:
    """Irradiance normal to the beam above the atmosphere: 1367 (1 + 0.033 cos(360 n / 365))."""
    return SOLAR_CONSTANT_W_M2 * (1 + 0.033 * np.cos(2 * np.pi * np.asarray(day_of_year, dtype=np.float64) / 365))


def _declination_and_equation_of_time(days: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Both in radians, by the Astronomical Almanac's low-precision formulas (0.01°)."""
    mean_longitude = np.radians(280.460 + 0.9856474 * days)
    anomaly = np.radians(357.528 + 0.9856003 * days)
    longitude = mean_longitude + np.radians(1.915 * np.sin(anomaly) + 0.020 * np.sin(2 * anomaly))
    obliquity = np.radians(23.437)
    ascension = np.arctan2(np.cos(obliquity) * np.sin(longitude), np.cos(longitude))
    return np.arcsin(np.sin(obliquity) * np.sin(longitude)), (mean_longitude - ascension + np.pi) % (2 * np.pi) - np.pi


_TABLE_HOURS = np.arange(-72.0, HOURS + 120, 24)
_DECLINATION, _EQUATION_OF_TIME = _declination_and_equation_of_time(_DAYS_FROM_J2000 + _TABLE_HOURS / 24)


def hour_angle_deg(site: Site, hours: FloatArray) -> FloatArray:
    """From -180 to 180, zero at solar noon, `hours` after the year's start in standard time."""
    utc = hours - site.timezone_h
    angle: FloatArray = 15 * utc + site.longitude + np.degrees(np.interp(utc, _TABLE_HOURS, _EQUATION_OF_TIME))
    return angle - 360 * np.floor(angle / 360) - 180


def cos_zenith(site: Site, hours: FloatArray) -> FloatArray:
    """Negative at night. No refraction."""
    sine = np.interp(hours - site.timezone_h, _TABLE_HOURS, np.sin(_DECLINATION))
    latitude = np.radians(site.latitude)
    swing = np.cos(latitude) * np.sqrt(1 - sine**2) * np.cos(np.radians(hour_angle_deg(site, hours)))
    result: FloatArray = np.sin(latitude) * sine + swing
    return result


def within_hours(samples: int) -> FloatArray:
    """Evenly spaced times inside each hour of the year, shaped (8760, samples)."""
    return np.arange(HOURS)[:, None] + (np.arange(samples) + 0.5) / samples


@lru_cache(maxsize=32)
def mean_cos_zenith(site: Site) -> FloatArray:
    """Each hour's mean, with the night counted as zero."""
    means: FloatArray = np.maximum(cos_zenith(site, within_hours(_SAMPLES_PER_HOUR)), 0).mean(axis=1)
    means.setflags(write=False)
    return means


def extraterrestrial_horizontal_w_m2(site: Site) -> FloatArray:
    """Each hour's mean on a horizontal plane above the atmosphere."""
    return mean_cos_zenith(site) * np.repeat(extraterrestrial_w_m2(np.arange(1.0, 366)), 24)
