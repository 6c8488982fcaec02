"""The differential thermostat. `wanted` is its state; `running` is the share of the step in which the pump runs."""

from native_model.kernel.collector import curve_w_m2, stagnation_rise_k
from native_model.kernel.compiling import stage
from native_model.kernel.state import Record


@stage
def switch_promptly(block: Record, air_c: float, in_service: float) -> None:
    """The pump starts when the still collector is `on_k` above the tank, and runs on while its outlet is `off_k` above.

    Where it can start but not hold, a real pump cycles within minutes. The plate then sits between the two limits,
    and delivers what the curve gives there.
    """
    for i in range(block.lanes):
        above_air_k = block.source_c[i] - air_c
        gain = block.gain_w_m2[i] - block.gain_slope_w_m2_k[i] * block.source_c[i]
        holds = gain * block.area_m2[i] * block.per_flow_w_k[i] > block.off_k[i] * block.effectiveness[i]
        starts = curve_w_m2(block, i, above_air_k + block.on_k[i]) >= 0
        wanted = in_service if starts | (holds & (block.wanted[i] > 0)) else 0.0
        cycling = curve_w_m2(block, i, above_air_k + block.on_k[i] / 2) / max(curve_w_m2(block, i, above_air_k), 1e-9)
        block.wanted[i] = wanted
        block.running[i] = wanted * (1.0 if holds else min(max(cycling, 0.0), 1.0))


@stage
def may_run(block: Record, air_c: float) -> bool:
    """False when no lane can run in this step, as on most nights. It only saves time."""
    count = 0
    for i in range(block.lanes):
        count += (block.wanted[i] > 0) | (curve_w_m2(block, i, block.source_c[i] - air_c + block.on_k[i]) >= 0)
    return count > 0


@stage
def switch_late(block: Record, in_service: float) -> None:
    """As EnergyPlus: once a step, on the sensors of the step before. The high limit overrides the thermostat.

    A user's controller has set `wanted` already.
    """
    commanded = block.commanded
    for i in range(block.lanes):
        difference_k, was_wanted = block.outlet_c[i] - block.bottom_c[i], block.wanted[i] > 0
        by_thermostat = (difference_k >= block.on_k[i]) | (was_wanted & (difference_k > block.off_k[i]))
        wanted = was_wanted if commanded else by_thermostat
        held_off = block.top_c[i] >= block.cutout_c[i]
        block.at_limit[i] = max(block.at_limit[i], in_service if wanted & held_off else 0.0)
        block.wanted[i] = block.running[i] = in_service if wanted & (not held_off) else 0.0


@stage
def read_sensors(block: Record, air_c: float) -> None:
    """Without flow the collector's sensor shows the stagnation temperature, or the plate's if it has a capacity."""
    has_capacity = block.has_capacity
    for i in range(block.lanes):
        plate_c, lacking_w_m2 = block.plate_c[i], block.sensor_lacks_w_m2[i]
        ungained_w_m2 = block.eta0[i] * lacking_w_m2 / (1 + block.offset_m2_k_w[i] * block.a1[i])
        outlet_c = block.outlet_c[i] - ungained_w_m2 * block.area_m2[i] * block.per_flow_w_k[i]
        stagnant_c = air_c + stagnation_rise_k(block, i, block.admitted_w_m2[i] - lacking_w_m2)
        still_c = plate_c if has_capacity else stagnant_c
        block.outlet_c[i] = outlet_c if block.running[i] > 0 else still_c
        block.bottom_c[i] = block.source_c[i]
