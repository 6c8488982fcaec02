"""The public names for describing, making and writing weather."""

from pathlib import Path

from cosim.outputs import write_outputs
from weather.epw_writer import epw_text
from weather.summary import describe_weather
from weather.synthesis.monthly import MonthlyMeans
from weather.synthesis.years import clear_sky_year, scaled_year, synthetic_year
from weather.year import Site, WeatherYear

__all__ = ["MonthlyMeans", "Site", "clear_sky_year", "describe_weather", "scaled_year", "synthetic_year", "write_epw"]


def write_epw(year: WeatherYear, path: str | Path, *, force: bool = False) -> None:
    """The EPW that EnergyPlus reads. A file that was edited, or is not ours, is replaced only with `force`."""
    write_outputs({Path(path): epw_text(year)}, force=force)
