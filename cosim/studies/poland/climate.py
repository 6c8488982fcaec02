"""A year for each of the 24 cities, of which the paper gives only the annual irradiation and temperature."""

from dataclasses import replace
from pathlib import Path

import numpy as np

import cosim
from cosim.studies.poland.paper import CASE, STATIONS, systems, table_2
from cosim.studies.stations import Station, StationYears, monthly_means, station_years
from weather.calendar import DAYS_IN_MONTH
from weather.synthesis.years import scaled_year, synthetic_year
from weather.year import Site

_ELEVATION_M = 150


def city_years(folder: Path | None) -> StationYears:
    """A made year has the seasons of the nearest station, and Table 2's temperature and irradiation on the plane."""
    cities, system = table_2().to_dict("index"), systems()["flat-plate"]
    sites = {city: Site(str(city), row["latitude"], row["longitude"], 1, _ELEVATION_M) for city, row in cities.items()}

    def make(site: Site) -> cosim.WeatherYear:
        nearest = min(STATIONS, key=lambda name: _degrees_apart(site, sites[name]))
        means, city = monthly_means(CASE.with_name("climate.csv"), nearest), cities[site.name]
        air_c = np.asarray(means.air_c) + city["mean_air_c"] - np.average(means.air_c, weights=DAYS_IN_MONTH)
        # Scaled before the year is made, so that its share of beam suits its climate, and again to close the gap.
        ghi = np.asarray(means.ghi_kwh_m2_day) * city["irradiation_kwh_m2"] / cities[nearest]["irradiation_kwh_m2"]
        year = synthetic_year(site, replace(means, ghi_kwh_m2_day=ghi, air_c=air_c))
        on_plane_kwh_m2 = cosim.run(cosim.Case(system, year)).annual["irradiation_kwh_m2"]
        return scaled_year(year, ghi_kwh_m2_day=ghi * city["irradiation_kwh_m2"] / on_plane_kwh_m2)

    stations = [Station(site, (STATIONS[site.name],) if site.name in STATIONS else ()) for site in sites.values()]
    return station_years(stations, folder, make)


def _degrees_apart(one: Site, other: Site) -> float:
    east = (one.longitude - other.longitude) * np.cos(np.radians(one.latitude))
    return float(np.hypot(one.latitude - other.latitude, east))
