"""Irradiance that a source lacks, from what it has."""

import numpy as np

from weather.almanac import Daylight, daylight
from weather.calendar import FloatArray, hour_starts
from weather.moist_air import standard_pressure_pa
from weather.year import Site


def parts_from_beam(ghi: FloatArray, beam_horizontal: FloatArray, sun: Daylight) -> tuple[FloatArray, FloatArray]:
    """DNI and DHI that add up to GHI. Beam beyond that of the clearest sky, as a low sun can imply, becomes diffuse."""
    cosine = np.maximum(sun.sunlit_cos_zenith, 1e-6)
    # Meinel's form of the beam's transmittance, with 0.87 in place of a usual sky's 0.7.
    clearest = sun.extraterrestrial_normal_w_m2 * sun.sunlit_share * 0.87 ** (np.minimum(1 / cosine, 38) ** 0.678)
    dni = np.minimum(np.clip(beam_horizontal, 0, ghi) / cosine, clearest)
    return dni, np.maximum(ghi - dni * cosine, 0)


def split_ghi(ghi: FloatArray, site: Site) -> tuple[FloatArray, FloatArray]:
    """Hourly DNI and DHI by DIRINT (Perez et al. 1992), which also reads how much the sky changes from hour to hour."""
    import pandas as pd
    from pvlib.irradiance import dirint

    sun, times = daylight(site), hour_starts()
    while_sunlit = np.where(sun.sunlit_share > 0, ghi / np.maximum(sun.sunlit_share, 1e-9), np.nan)
    zenith_deg = np.degrees(np.arccos(sun.sunlit_cos_zenith))
    pressure_pa = standard_pressure_pa(site.elevation_m)
    dni = dirint(pd.Series(while_sunlit, times), pd.Series(zenith_deg, times), times, pressure_pa).to_numpy()
    return parts_from_beam(ghi, np.nan_to_num(dni) * sun.cos_zenith, sun)


def ghi_from_sunshine(
    cos_zenith: FloatArray,
    sunshine_share: FloatArray,
    humidity_pct: FloatArray,
    wind_m_s: FloatArray,
    warming_in_3_h_k: FloatArray,
) -> FloatArray:
    """Jun, Song, Kim and Park (2017), Eq. 2, on the horizontal and without the printed azimuth factor."""
    clearness = (
        0.44645 - 0.0147 * warming_in_3_h_k - 0.327 * humidity_pct / 100 + 0.00362 * wind_m_s + 0.391 * sunshine_share
    )
    return 1367 * cos_zenith * np.maximum(clearness, 0)
