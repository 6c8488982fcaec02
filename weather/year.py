"""A site and its checked year of hourly weather."""

import hashlib
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from weather.calendar import HOURS, FloatArray
from weather.errors import InputError

SERIES = ("ghi_w_m2", "dni_w_m2", "dhi_w_m2", "air_c", "wind_m_s")


@dataclass(frozen=True)
class Site:
    """Degrees north and east, and the standard time zone in hours east of UTC."""

    name: str
    latitude: float
    longitude: float
    timezone_h: float
    elevation_m: float = 0.0


@dataclass(frozen=True, eq=False)
class WeatherYear:
    """8760 hours of local standard time from 1 January, as in an EPW.

    Irradiance is the mean over each hour. Air temperature and wind are the values at the hour's end.
    """

    site: Site
    ghi_w_m2: FloatArray = field(repr=False)
    dni_w_m2: FloatArray = field(repr=False)
    dhi_w_m2: FloatArray = field(repr=False)
    air_c: FloatArray = field(repr=False)
    wind_m_s: FloatArray = field(repr=False)
    source: str = ""
    repairs: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        for name in SERIES:
            values = np.array(getattr(self, name), dtype=np.float64)
            if values.shape != (HOURS,) or not np.isfinite(values).all():
                raise InputError(f"{name} must hold {HOURS} finite values")
            values.setflags(write=False)
            object.__setattr__(self, name, values)

    @property
    def ghi_kwh_m2(self) -> float:
        return float(self.ghi_w_m2.sum() / 1000)

    @property
    def mean_air_c(self) -> float:
        return float(self.air_c.mean())

    @cached_property
    def digest(self) -> str:
        """A hash of everything that a simulation reads. The site's name is no part of it."""
        site = self.site
        content = hashlib.sha256(np.array([site.latitude, site.longitude, site.timezone_h, site.elevation_m], float))
        for name in SERIES:
            content.update(getattr(self, name))
        return content.hexdigest()
