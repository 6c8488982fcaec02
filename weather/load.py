"""Any weather source becomes a `WeatherYear`."""

from pathlib import Path
from typing import Any

import numpy as np

from weather.bundled import bundled_name, bundled_path, bundled_sites
from weather.errors import InputError, suggestion
from weather.options import WeatherOptions
from weather.quantities import QUANTITIES
from weather.text import read_text
from weather.year import SERIES, Site, WeatherYear

__all__ = ["WeatherOptions", "load_weather"]


def load_weather(source: str | Path | WeatherYear, **options: Any) -> WeatherYear:
    """The year of a bundled site or of an hourly EPW."""
    if isinstance(source, WeatherYear):
        return source
    name = bundled_name(source) if isinstance(source, str) else None
    if not name and not Path(source).exists():
        raise InputError(f"'{source}' is neither a file nor a bundled site.{suggestion(str(source), bundled_sites())}")
    lines = read_text(bundled_path(name) if name else source).splitlines()
    location = lines[0].split(",")
    rows = [line for line in lines[8:] if line.split(",", 3)[1:3] != ["2", "29"]]
    values = np.loadtxt(rows, delimiter=",", usecols=[QUANTITIES[key].epw_field for key in SERIES], unpack=True)
    site = Site(name or location[1], *map(float, location[6:10]))
    return WeatherYear(site, **dict(zip(SERIES, values, strict=True)), source=name or str(source))
