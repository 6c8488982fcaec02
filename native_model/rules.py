"""What several keys must satisfy together. Each key's own range is in `system`."""

from collections.abc import Container, Iterable, Iterator
from typing import Any

import numpy as np

from native_model.construction import check_geometry
from native_model.demand import PROFILES
from native_model.design import Design, design
from native_model.fluids import WATER_J_KG_K
from native_model.presets import PRESETS
from native_model.schema import Section
from native_model.system import Collector, System
from weather.calendar import HOURS
from weather.errors import InputError, suggestion

MOST_TURNOVERS_PER_HOUR = 100
"""Of the tank's volume, by the loop or by the mean draw. More is a mistake of units, and would take minutes to run."""

_CURVE_KEYS = ("preset", "reference", "eta0", "a1", "a2", "b0", "b1", "kd", "iam_angles_deg", "iam")
_MODULE_KEYS = ("module_gross_m2", "module_aperture_m2", "rated_on")


def check(system: System) -> None:
    check_keys(system)
    # No rule depends on the latitude once the tilt is given, and a level field is the widest case when it is not.
    for broken, message in value_rules(design(system, latitude=0)):
        if broken:
            raise InputError(message)


def check_keys(system: System) -> None:
    """Rules on which keys are given, and on lists and names."""
    _check_collector(system.collector)
    _check_modifier_tables(system.collector)
    _check_profile(system.demand.profile)
    if system.loop.fluid == "water":
        _refuse_given(system.loop, ["glycol_fraction"], "needs loop.fluid = 'propylene-glycol'")
    if system.tank.ua_w_k is not None:
        insulation = sorted({"insulation_mm", "insulation_w_m_k"} & system.tank.model_fields_set)
        _refuse_given(system.tank, insulation, "cannot be given with tank.ua_w_k; give one of them")
    if system.control.overheating == "stop":
        _refuse_given(system.control, ["release_limit_kw"], "needs control.overheating = 'release'")
    if system.auxiliary.location == "inline":
        _refuse_given(system.auxiliary, ["setpoint_c", "power_kw"], "needs auxiliary.location = 'tank'")


def _refuse_given(table: Section, keys: list[str] | tuple[str, ...], reason: str) -> None:
    for key in keys:
        if getattr(table, key) is not None:
            raise InputError(f"{type(table).__name__.lower()}.{key} {reason}.")


def refuse_replacing(brought: Iterable[str], given: Container[str], source: str) -> None:
    """Keys left over from another collector would silently replace a named one's curve. A module's area may differ."""
    if keys := [key for key in brought if key in given and key not in _MODULE_KEYS]:
        raise InputError(
            f"collector.{source} brings its own {', '.join(keys)}. Remove them from [collector], "
            f"or remove {source} and give the whole curve."
        )


def _check_collector(collector: Collector) -> None:
    if collector.preset is not None and collector.preset not in PRESETS:
        nearest = suggestion(collector.preset, PRESETS)
        raise InputError(f"collector.preset '{collector.preset}' is not one of {', '.join(PRESETS)}.{nearest}")
    if collector.preset is not None:
        given = [key for key, value in vars(collector).items() if value is not None]
        refuse_replacing(PRESETS[collector.preset], given, "preset")
    if collector.construction is not None:
        _refuse_given(collector, _CURVE_KEYS + _MODULE_KEYS, "cannot be given with collector.construction")
        check_geometry(collector.construction)
    if collector.eta0 is not None and collector.reference is None and collector.preset is None:
        raise InputError(
            "collector.reference is needed with eta0: 'mean' for an ISO 9806 or Solar Keymark data sheet, "
            "'inlet' for SRCC or ASHRAE 93."
        )
    if collector.modules is not None:
        _refuse_given(collector, ["area_m2"], "cannot be given with collector.modules; give one of them")
        if collector.modules % collector.in_series:
            raise InputError("collector.modules must be a multiple of collector.in_series, to form equal strings.")
    if collector.rows > 1 and collector.row_pitch_m is None:
        raise InputError(
            "collector.row_pitch_m, the distance from one row's front edge to the next, is needed with rows."
        )


def _check_modifier_tables(collector: Collector) -> None:
    angles = collector.iam_angles_deg
    tables = {key: getattr(collector, key) for key in ("iam", "iam_transverse", "iam_longitudinal")}
    given = [key for key, table in tables.items() if table is not None]
    if angles is None and not given:
        return
    if angles is None or given not in (["iam"], ["iam_transverse", "iam_longitudinal"]):
        raise InputError(
            "A modifier table needs collector.iam_angles_deg, "
            "with either iam or both iam_transverse and iam_longitudinal."
        )
    _refuse_given(collector, ["b0", "b1"], "cannot be given with a modifier table; give one of them")
    if list(angles) != sorted(set(angles)):
        raise InputError("collector.iam_angles_deg must rise from one angle to the next.")
    for key in given:
        if len(tables[key]) != len(angles):
            raise InputError(f"collector.{key} has {len(tables[key])} values for {len(angles)} angles.")


def _check_profile(profile: str | tuple[float, ...]) -> None:
    if isinstance(profile, str):
        if profile not in PROFILES:
            names = ", ".join(PROFILES)
            raise InputError(
                f"demand.profile '{profile}' is not a file or one of {names}.{suggestion(profile, PROFILES)}"
            )
    elif len(profile) not in (24, HOURS) or not any(profile):
        raise InputError(f"demand.profile needs 24 or {HOURS} hourly weights, not all zero; it has {len(profile)}.")


def value_rules(design: Design) -> Iterator[tuple[Any, str]]:
    """Whether each rule on numbers is broken (an array in a batch), and its message."""
    system, curve = design.system, design.rating
    collector, tank = system.collector, system.tank
    yield system.control.off_k > system.control.on_k, "control.off_k must not exceed control.on_k."
    yield (
        (curve.a1 + 100 * curve.a2) >= curve.test_flow_kg_s_m2 * WATER_J_KG_K,
        "collector.test_flow_kg_s_m2 is too low for a1 and a2: such a flow could not carry the rated loss.",
    )
    yield curve.b0 + curve.b1 >= 1, "collector.b0 + collector.b1 must be below 1, or no light would enter at 60°."
    yield (
        (curve.a5 > 0) & (curve.a5 < 100),
        "collector.a5 is in J/(m² K): multiply a data sheet's kJ/(m² K) by 1000.",
    )
    hourly_l = np.maximum(3600 * design.flow_kg_s, system.demand.litres_per_day / 24)
    yield (
        hourly_l > MOST_TURNOVERS_PER_HOUR * tank.volume_l,
        f"tank.volume_l is too small: the loop or the draw would turn it over more than {MOST_TURNOVERS_PER_HOUR} "
        "times an hour. Check it against collector.area_m2, flow_kg_s_m2 and demand.litres_per_day.",
    )
    if collector.rows > 1 and collector.row_pitch_m is not None:
        yield (
            collector.row_pitch_m < collector.slope_length_m * np.cos(np.radians(design.tilt_deg)),
            "collector.row_pitch_m must be at least slope_length_m × cos(tilt_deg), or the rows would overlap.",
        )
    if system.auxiliary.location == "tank":
        yield (
            design.setpoint_c >= tank.max_c,
            "auxiliary.setpoint_c (by default 5 K above demand.delivery_c) must be below tank.max_c.",
        )
    yield (
        system.loop.pump_w > design.flow_kg_s * design.fluid.heat_j_kg_k * 5,
        "loop.pump_w is too large for the flow: the pump alone would warm it by more than 5 K.",
    )
