"""The kernel's optics for any sun, without a tank: for measured fields, studies and checks."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from native_model.blocks import build_blocks
from native_model.conventions import NO_CONVENTIONS
from native_model.design import Design
from native_model.kernel.optics import trace
from native_model.sky import towards_sun
from weather.calendar import FloatArray


@dataclass(frozen=True)
class PlaneLight:
    """`admitted_w_m2` is the irradiance with each part weighted by its modifier. Shares are means over the rows."""

    incident_w_m2: FloatArray
    admitted_w_m2: FloatArray
    cos_incidence: FloatArray
    sunlit_share: FloatArray
    beam_modifier: FloatArray
    sky_share: float
    sky_modifier: float


def plane_light(design: Design, light: NDArray[np.void]) -> PlaneLight:
    blocks = build_blocks(design, 1, 1, NO_CONVENTIONS, start_c=0, air_c=0)
    rows = np.empty((4, len(light)))
    trace(blocks, light, rows)
    seen, modifier, incident, admitted = rows
    lane = {name: float(blocks[name][0, 0]) for name in ("facing_east", "facing_north", "sin_tilt", "cos_tilt")}
    ahead = light["east"] * lane["facing_east"] + light["north"] * lane["facing_north"]
    cosine = np.maximum(ahead * lane["sin_tilt"] + light["up"] * lane["cos_tilt"], 0)
    sunlit = np.divide(seen, cosine, out=np.zeros_like(seen), where=cosine > 1e-9)
    sky_share = float(blocks["dome_view"][0, 0]) / ((1 + lane["cos_tilt"]) / 2)
    return PlaneLight(incident, admitted, cosine, sunlit, modifier, sky_share, float(blocks["sky_modifier"][0, 0]))


def plane_geometry(design: Design, zenith_deg: FloatArray, azimuth_deg: FloatArray) -> PlaneLight:
    """Shading and modifiers for these positions of the sun. The irradiances are zero."""
    return plane_light(design, towards_sun(zenith_deg, azimuth_deg))
