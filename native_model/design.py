"""A `System` at a site with every default filled in: the numbers that both engines are built from.

In a `Batch`, any float here may be an array with one value for each case, so only numpy's operations are used on them.
"""

from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

from native_model.fluids import WATER, WATER_J_KG_K, WATER_KG_M3, Fluid, propylene_glycol
from native_model.rating import Rating, field_area_m2, rating
from native_model.system import System
from weather.calendar import MONTH_OF_DAY, FloatArray

_Value = TypeVar("_Value")

DEFAULT_GLYCOL_FRACTION = 0.4
DEFAULT_TANK_INSULATION_MM = 50.0
TANK_HEIGHT_TO_DIAMETER = 2.5
TANK_FILM_W_M2_K = {"indoors": 8.0, "outdoors": 25.0}
"""Surface coefficients of still and of outdoor air. Insulation dominates, so wind is not followed hour by hour."""
PIPE_SPEED_M_S = 0.7
SMALLEST_PIPE_MM = 13.0
PIPE_WALL_M = 0.001
COPPER_KG_M3 = 8900.0
COPPER_J_KG_K = 385.0
HEATER_KW_PER_L = 0.01
SETPOINT_ABOVE_DELIVERY_K = 5.0


def _given(value: _Value | None, default: Any) -> _Value:
    return default if value is None else value


@dataclass(frozen=True)
class Pipe:
    """The supply pipe, which the return pipe equals: insulated copper, outdoors."""

    length_m: float
    inner_diameter_m: float
    insulation_m: float
    insulation_w_m_k: float

    @property
    def wall_diameter_m(self) -> float:
        return self.inner_diameter_m + 2 * PIPE_WALL_M

    @property
    def outer_diameter_m(self) -> float:
        return self.wall_diameter_m + 2 * self.insulation_m

    @property
    def insulation_m2_k_w(self) -> float:
        """The resistance of the cylindrical shell, on its outer surface."""
        log_ratio: float = np.log(self.outer_diameter_m / self.wall_diameter_m)
        return self.outer_diameter_m * log_ratio / (2 * self.insulation_w_m_k)

    def capacity_j_k(self, fluid: Fluid) -> float:
        bore_m2 = np.pi / 4 * self.inner_diameter_m**2
        wall_m2 = np.pi / 4 * self.wall_diameter_m**2 - bore_m2
        fluid_j_m3_k = fluid.density_kg_m3 * fluid.heat_j_kg_k
        return self.length_m * (bore_m2 * fluid_j_m3_k + wall_m2 * COPPER_KG_M3 * COPPER_J_KG_K)


@dataclass(frozen=True)
class Design:
    system: System
    rating: Rating
    area_m2: float
    tilt_deg: float
    azimuth_deg: float
    flow_kg_s_m2: float
    fluid: Fluid
    pipe: Pipe
    tank_height_m: float
    tank_ua_w_k: float
    setpoint_c: float
    heater_kw: float

    @property
    def flow_kg_s(self) -> float:
        return self.flow_kg_s_m2 * self.area_m2

    @property
    def row_length_m(self) -> float:
        return self.area_m2 / (self.system.collector.rows * self.system.collector.slope_length_m)

    @property
    def tank_capacity_j_k(self) -> float:
        return self.system.tank.volume_l / 1000 * WATER_KG_M3 * WATER_J_KG_K

    @property
    def heater_node(self) -> int:
        """The tank layer that holds the heater and its thermostat, counted from 0 at the top."""
        nodes = self.system.tank.nodes
        return min(int((1 - self.system.auxiliary.height_fraction) * nodes), nodes - 1)

    def start_c(self, mains_c: float) -> float:
        """The tank's temperature as the year begins."""
        return self.setpoint_c if self.system.auxiliary.location == "tank" else float(mains_c)

    def placed_system(self) -> System:
        """The system with the orientation that the site's latitude gave it."""
        orientation = {"tilt_deg": float(self.tilt_deg), "azimuth_deg": float(self.azimuth_deg)}
        return self.system.model_copy(update={"collector": self.system.collector.model_copy(update=orientation)})


def days_in_service(shutdown_months: tuple[int, ...]) -> FloatArray:
    """1 on each day of the year on which the solar pump may run, and 0 on the others."""
    return np.where(np.isin(MONTH_OF_DAY + 1, shutdown_months), 0.0, 1.0)


def design(system: System, latitude: float) -> Design:
    collector, loop, tank = system.collector, system.loop, system.tank
    curve = rating(collector)
    area_m2 = field_area_m2(collector)
    # By default each module carries its test flow, so a longer string takes less for each m² of the field.
    flow_kg_s_m2 = _given(collector.flow_kg_s_m2, curve.test_flow_kg_s_m2 / collector.in_series)
    is_water = loop.fluid == "water"
    fluid = WATER if is_water else propylene_glycol(_given(loop.glycol_fraction, DEFAULT_GLYCOL_FRACTION))
    bore_mm = 1000 * np.sqrt(4 * flow_kg_s_m2 * area_m2 / (np.pi * fluid.density_kg_m3 * PIPE_SPEED_M_S))
    bore_mm = _given(loop.pipe_inner_diameter_mm, np.maximum(np.ceil(bore_mm), SMALLEST_PIPE_MM))
    slender_height_m = np.round(np.cbrt(4 / np.pi * tank.volume_l / 1000 * TANK_HEIGHT_TO_DIAMETER**2), 3)
    height_m = _given(tank.height_m, slender_height_m)
    return Design(
        system=system,
        rating=curve,
        area_m2=area_m2,
        tilt_deg=_given(collector.tilt_deg, float(round(abs(latitude)))),
        azimuth_deg=_given(collector.azimuth_deg, 180.0 if latitude >= 0 else 0.0),
        flow_kg_s_m2=flow_kg_s_m2,
        fluid=fluid,
        pipe=Pipe(loop.pipe_length_m / 2, bore_mm / 1000, loop.pipe_insulation_mm / 1000, loop.pipe_insulation_w_m_k),
        tank_height_m=height_m,
        tank_ua_w_k=_given(tank.ua_w_k, _insulated_tank_ua_w_k(system, height_m)),
        setpoint_c=_given(system.auxiliary.setpoint_c, system.demand.delivery_c + SETPOINT_ABOVE_DELIVERY_K),
        heater_kw=_given(system.auxiliary.power_kw, HEATER_KW_PER_L * tank.volume_l),
    )


def _insulated_tank_ua_w_k(system: System, height_m: float) -> float:
    """A closed upright cylinder with the same insulation all round."""
    tank = system.tank
    end_m2 = tank.volume_l / 1000 / height_m
    surface_m2 = 2 * end_m2 + 2 * np.sqrt(np.pi * end_m2) * height_m
    insulation_m2_k_w = _given(tank.insulation_mm, DEFAULT_TANK_INSULATION_MM) / 1000 / tank.insulation_w_m_k
    # Rounded, so that a case has the same number, and so the same stored key, alone and in a batch.
    ua_w_k: float = np.round(surface_m2 / (insulation_m2_k_w + 1 / TANK_FILM_W_M2_K[tank.location]), 6)
    return ua_w_k
