"""The description of a solar water heating system, which both engines read.

A `System` holds what the user wrote. `None` means "not given"; the modules that use a key fill in its default.
"""

import math
from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from native_model.schema import Section, Twelve, parse, plain_name, with_dotted_values

_SECANT_EXCESS_AT_50 = 1 / math.cos(math.radians(50)) - 1

Fraction = Annotated[float, Field(gt=0, le=1)]
Name = Annotated[str, AfterValidator(plain_name)]
Modifiers = Annotated[tuple[Annotated[float, Field(ge=0, le=2)], ...], Field(min_length=1, max_length=91)]


class Construction(Section):
    """A flat plate described by how it is built. The defaults are those of Kim, Park and Kim (2014)."""

    length_m: float = Field(1.6, ge=0.2, le=20)
    width_m: float = Field(1.1, ge=0.2, le=20)
    depth_m: float = Field(0.2, ge=0.01, le=0.5)
    covers: int = Field(2, ge=1, le=3)
    refractive_index: float = Field(1.526, ge=1.1, le=2)
    extinction_per_cover: float = Field(0.037, ge=0, le=0.5)
    cover_emittance: Fraction = 0.88
    absorptance: Fraction = 0.91
    plate_emittance: Fraction = 0.1
    plate_thickness_mm: float = Field(0.5, ge=0.05, le=10)
    plate_w_m_k: float = Field(385, ge=0.1, le=500)
    tube_pitch_mm: float = Field(120, ge=5, le=500)
    tube_outer_diameter_mm: float = Field(15, ge=2, le=100)
    tube_inner_diameter_mm: float = Field(13.5, ge=1, le=100)
    tube_film_w_m2_k: float = Field(320, ge=20, le=20_000)
    insulation_w_m_k: float = Field(0.05, ge=0.005, le=0.5)
    back_insulation_mm: float = Field(50, ge=5, le=300)
    edge_insulation_mm: float = Field(50, ge=5, le=300)
    rating_wind_m_s: float = Field(2.5, ge=0, le=10)
    rating_tilt_deg: float = Field(45, ge=0, le=90)


class Collector(Section):
    """The field: its size, its orientation and its efficiency curve."""

    area_m2: float | None = Field(None, ge=0.1, le=20_000)
    modules: int | None = Field(None, ge=1, le=10_000)
    module_gross_m2: float | None = Field(None, ge=0.1, le=50)
    module_aperture_m2: float | None = Field(None, ge=0.1, le=50)
    rated_on: Literal["gross", "aperture"] | None = None
    in_series: int = Field(1, ge=1, le=30)

    tilt_deg: float | None = Field(None, ge=0, le=90)
    azimuth_deg: float | None = Field(None, ge=0, le=360)
    rows: int = Field(1, ge=1, le=50)
    row_pitch_m: float | None = Field(None, ge=0.2, le=100)
    slope_length_m: float = Field(2, ge=0.2, le=20)

    preset: Name | None = None
    construction: Construction | None = None
    reference: Literal["inlet", "mean"] | None = None
    eta0: float | None = Field(None, ge=0.05, le=1)
    a1: float | None = Field(None, ge=0.1, le=25)
    a2: float | None = Field(None, ge=0, le=0.2)
    a5: float | None = Field(None, ge=0, le=200_000)
    b0: float | None = Field(None, ge=-1.5, le=0.6)
    b1: float | None = Field(None, ge=-1, le=1.5)
    kd: float | None = Field(None, ge=0.1, le=2)
    iam_angles_deg: tuple[Annotated[float, Field(ge=0, le=90)], ...] | None = None
    iam: Modifiers | None = None
    iam_transverse: Modifiers | None = None
    iam_longitudinal: Modifiers | None = None

    flow_kg_s_m2: float | None = Field(None, ge=0.001, le=0.5)
    test_flow_kg_s_m2: float | None = Field(None, ge=0.001, le=0.5)

    @staticmethod
    def hint(key: str, value: object) -> str:
        """The likely mistake behind a refused value."""
        if not isinstance(value, int | float):
            return ""
        if key in ("a1", "a2") and value < 0:
            return "Losses are positive here, unlike in an IDF: drop the minus sign."
        if key == "b0" and 0.6 < value <= 1:
            return f"It looks like K(50°), which would make b0 = {(1 - value) / _SECANT_EXCESS_AT_50:.3f}."
        if key in ("eta0", "kd") and 2 < value <= 100:
            return f"It is a fraction, not a percentage: did you mean {value / 100:g}?"
        if key.endswith("flow_kg_s_m2") and value > 0.5:
            return "It is in kg a second for each m²: 72 L/(h m²) is 0.02."
        if key == "azimuth_deg" and value < 0:
            return "It runs clockwise from north: east is 90, south 180, west 270."
        return ""


class Sky(Section):
    """How diffuse light reaches the plane."""

    model: Literal["perez", "hay-davies", "isotropic"] = "perez"
    albedo: Twelve[Annotated[float, Field(ge=0, le=1)]] = (0.2,) * 12


class Loop(Section):
    """What lies between the collectors and the tank."""

    fluid: Literal["water", "propylene-glycol"] = "water"
    glycol_fraction: float | None = Field(None, ge=0.1, le=0.6)
    exchanger_effectiveness: float = Field(1, ge=0.1, le=1)
    pipe_length_m: float = Field(0, ge=0, le=2000)
    pipe_inner_diameter_mm: float | None = Field(None, ge=6, le=600)
    pipe_insulation_mm: float = Field(25, ge=1, le=200)
    pipe_insulation_w_m_k: float = Field(0.04, ge=0.01, le=0.5)
    pump_w: float = Field(0, ge=0, le=100_000)
    pump_heat_fraction: float = Field(0.9, ge=0.1, le=1)


class Control(Section):
    """When the solar pump runs, and what happens when the tank is full."""

    on_k: float = Field(5, ge=0.1, le=30)
    off_k: float = Field(1, ge=0, le=30)
    overheating: Literal["release", "stop"] = "release"
    release_limit_kw: float | None = Field(None, gt=0, le=100_000)
    shutdown_months: tuple[Annotated[int, Field(ge=1, le=12)], ...] = ()


class Tank(Section):
    """The solar store."""

    volume_l: float = Field(300, ge=10, le=2_000_000)
    ua_w_k: float | None = Field(None, ge=0, le=5000)
    insulation_mm: float | None = Field(None, ge=1, le=1000)
    insulation_w_m_k: float = Field(0.04, ge=0.005, le=0.5)
    height_m: float | None = Field(None, ge=0.2, le=30)
    location: Literal["indoors", "outdoors"] = "indoors"
    room_c: float = Field(20, ge=0, le=45)
    max_c: float = Field(90, ge=30, le=99)
    nodes: int = Field(1, ge=1, le=12)

    @staticmethod
    def hint(key: str, value: object) -> str:
        return "It is in litres, not m³." if key == "volume_l" and isinstance(value, int | float) and value > 0 else ""


class Auxiliary(Section):
    """The back-up heater. An inline heater always lifts what the tank cannot to the delivery temperature."""

    location: Literal["inline", "tank"] = "inline"
    setpoint_c: float | None = Field(None, ge=20, le=95)
    deadband_k: float = Field(5, ge=0.5, le=20)
    power_kw: float | None = Field(None, gt=0, le=20_000)
    height_fraction: float = Field(0.65, ge=0, le=1)


class Demand(Section):
    """Hot water at the tap."""

    litres_per_day: float = Field(200, ge=0, le=2_000_000)
    delivery_c: float = Field(50, ge=25, le=90)
    profile: Name | tuple[Annotated[float, Field(ge=0)], ...] = "residential"
    weekday_factor: float = Field(1, ge=0, le=10)
    weekend_factor: float = Field(1, ge=0, le=10)
    monthly_factors: Twelve[Annotated[float, Field(ge=0, le=10)]] = (1.0,) * 12
    mains_c: Twelve[Annotated[float, Field(ge=0, le=45)]] | None = None


class Simulation(Section):
    """Time steps. The defaults come from the convergence test in docs/validation.md."""

    native_steps_per_hour: Literal[1, 2, 3, 4, 5, 6, 10, 12, 15, 20, 30, 60] = 2
    energyplus_steps_per_hour: Literal[1, 2, 3, 4, 5, 6, 10, 12, 15, 20, 30, 60] = 12


class System(Section):
    """Everything about a case but its weather. Each field is a table of the case file."""

    collector: Collector = Collector()
    sky: Sky = Sky()
    loop: Loop = Loop()
    control: Control = Control()
    tank: Tank = Tank()
    auxiliary: Auxiliary = Auxiliary()
    demand: Demand = Demand()
    simulation: Simulation = Simulation()

    @model_validator(mode="after")
    def _keys_agree(self) -> Self:
        from native_model.rules import check  # the rules need this module's types

        check(self)
        return self

    @classmethod
    def from_tables(cls, tables: Mapping[str, Any]) -> Self:
        """A checked system from nested tables, as in a case file. Raises `InputError`."""
        return parse(cls, tables)

    def to_tables(self) -> dict[str, Any]:
        """The keys that were given, as JSON-ready tables that `from_tables` reads back."""
        return self.model_dump(mode="json", exclude_unset=True, exclude_none=True)

    def with_values(self, values: Mapping[str, Any]) -> Self:
        """A checked copy with dotted keys changed, as in {"tank.volume_l": 400}. `None` restores a default."""
        return self.from_tables(with_dotted_values(self.to_tables(), values))
