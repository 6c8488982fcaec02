"""Warnings for weather that can be simulated but is probably wrong. Hours that are NaN are left out."""

from collections.abc import Iterator, Mapping

import numpy as np

from weather.almanac import daylight, hour_angle_deg
from weather.calendar import DAYS, HOURS, MONTH_NAMES, MONTH_OF_DAY, BoolArray, FloatArray, monthly_sums
from weather.year import Site

USUAL_CLEARNESS = (0.25, 0.8)
"""The share of the extraterrestrial irradiation that reaches the ground in a year, from the dullest to the clearest."""
_LARGEST_OFFSET_MIN = 20
_SUMMER_TIME_MIN = 45
_LEAST_DAYS = 5
_ALL_DAYS = np.ones(DAYS, dtype=bool)


def sun_offset_minutes(site: Site, ghi: FloatArray, start_h: float = 0.0, days: BoolArray = _ALL_DAYS) -> float | None:
    """How much later than solar noon the light is centred, or None with too few days to tell.

    Only the clearest fifth of the days count, since many climates have more cloud before noon or after it.
    """
    step_h = HOURS / len(ghi)
    by_day = np.nan_to_num(ghi).reshape(DAYS, -1)
    above_wh_m2 = daylight(site).extraterrestrial_w_m2.reshape(DAYS, 24).sum(axis=1)
    clearness = by_day.sum(axis=1) * step_h / np.maximum(above_wh_m2, 1)
    usable = np.flatnonzero(days & (clearness > 0) & (above_wh_m2 > 1000))
    if len(usable) < _LEAST_DAYS:
        return None
    clearest = usable[np.argsort(-clearness[usable])[: max(len(usable) // 5, _LEAST_DAYS)]]
    middles = start_h + 24 * clearest[:, None] + (np.arange(by_day.shape[1]) + 0.5) * step_h
    centre = (by_day[clearest] * np.exp(1j * np.radians(hour_angle_deg(site, middles)))).sum()
    return 4 * float(np.angle(centre, deg=True))


def clearness(site: Site, ghi: FloatArray) -> float | None:
    """None where the known hours have hardly any sun."""
    known = ~np.isnan(ghi)
    above = daylight(site).extraterrestrial_w_m2[known].sum()
    return float(ghi[known].sum() / above) if above > 10_000 else None


def doubts(site: Site, series: Mapping[str, FloatArray], shifted_minutes: float = 0) -> list[str]:
    ghi, dni, dhi = series["ghi_w_m2"], series["dni_w_m2"], series["dhi_w_m2"]
    timing = list(_on_timing(site, ghi, shifted_minutes))
    parts = _on_parts(site, ghi, dni, dhi, well_timed=not timing)
    return [*_on_totals(site, ghi), *timing, *parts, *_on_air(series["air_c"]), *_on_zone(site)]


def _on_totals(site: Site, ghi: FloatArray) -> Iterator[str]:
    share = clearness(site, ghi)
    lowest, highest = USUAL_CLEARNESS
    if share is not None and not lowest <= share <= highest:
        yield (
            f"GHI of {np.nansum(ghi) / 1000:.0f} kWh/m² is implausible: it is {share * 100:.0f} % of what arrives "
            f"above the atmosphere, where real sites have {lowest * 100:g} to {highest * 100:g} %. "
            "Check the unit and the latitude."
        )
        return
    known = ~np.isnan(ghi)
    above, ground = (monthly_sums(np.where(known, x, 0)) for x in (daylight(site).extraterrestrial_w_m2, ghi))
    for odd, what in (
        (ground > 0.9 * above + 3000, "more than a clear sky gives. Check the latitude and its sign"),
        (ground < 0.1 * above - 1000, "almost nothing. Zeros may stand for missing values"),
    ):
        if odd.any():
            yield f"GHI in {', '.join(np.array(MONTH_NAMES)[odd])} is {what}."
            return
    by_day, above_by_day = (x.reshape(DAYS, 24).sum(axis=1) for x in (ghi, daylight(site).extraterrestrial_w_m2))
    if dark_days := int(((by_day == 0) & (above_by_day > 1000)).sum()):
        yield f"Days with no light at all, though the sun rose: {dark_days}. Zeros may stand for missing values."


def _on_timing(site: Site, ghi: FloatArray, shifted_minutes: float) -> Iterator[str]:
    offset = sun_offset_minutes(site, ghi)
    if offset is None:
        return
    summer, winter = (np.isin(MONTH_OF_DAY, months) for months in ((4, 5, 6, 7), (10, 11, 0, 1)))
    if site.latitude < 0:
        summer, winter = winter, summer
    in_summer, in_winter = (sun_offset_minutes(site, ghi, days=days) for days in (summer, winter))
    if in_summer is not None and in_winter is not None and _SUMMER_TIME_MIN < in_summer - in_winter < 90:
        yield (
            f"The radiation has a time offset of {in_summer:+.0f} minutes against the sun in summer and "
            f"{in_winter:+.0f} in winter. If a table's clock follows summer time, give the option timezone as a name, "
            "such as Europe/Warsaw."
        )
    elif abs(offset) > _LARGEST_OFFSET_MIN:
        minutes = 5 * round(offset / 5)
        yield (
            f"The radiation has a time offset: it comes about {abs(minutes)} minutes {'later' if offset > 0 else 'earlier'} "
            f"than the sun of longitude {site.longitude:g} in zone UTC{site.timezone_h:+g}. If those are right, "
            f"correct it with the option shift_minutes = {shifted_minutes - minutes:g}."
        )


def _on_parts(site: Site, ghi: FloatArray, dni: FloatArray, dhi: FloatArray, *, well_timed: bool) -> Iterator[str]:
    total = np.nansum(ghi)
    if total <= 0:
        return
    excess = dni * daylight(site).sunlit_cos_zenith + dhi - ghi
    bias, scatter = np.nansum(excess) / total, np.nansum(np.abs(excess)) / total
    if abs(bias) > 0.05 or (scatter > 0.1 and well_timed):
        yield (
            f"GHI disagrees with its parts: beam and diffuse add up to {(1 + bias) * 100:.0f} % of it, and differ from "
            f"it by {scatter * 100:.0f} % hour by hour. A collector's light comes from the parts. "
            "Check that DNI is normal to the sun, and not on the horizontal."
        )
    elif np.isfinite(ghi).all() and np.nanmax(dni) < 450:
        yield (
            f"DNI never exceeds {np.nanmax(dni):.0f} W/m², where a clear hour has 700 or more. "
            "A tilted collector's yield and its overheating will be understated."
        )


def _on_air(air_c: FloatArray) -> Iterator[str]:
    if np.isfinite(air_c).all() and air_c.mean() > 35:
        yield f"A mean air temperature of {air_c.mean():.1f} °C is implausible. Check that it is not in °F."


def _on_zone(site: Site) -> Iterator[str]:
    if abs((site.timezone_h - site.longitude / 15 + 12) % 24 - 12) > 3.5:
        yield (
            f"Zone UTC{site.timezone_h:+g} is far from longitude {site.longitude:g}, and hot water is drawn by that "
            "clock. West is negative in both. For stamps in UTC, give the options utc and timezone."
        )
