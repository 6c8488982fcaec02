"""A fully mixed tank, solved exactly over each step. Hot water is tempered, and an inline heater makes up the rest."""

from native_model.kernel.compiling import stage
from native_model.kernel.exponential import lag_factors
from native_model.kernel.state import AUXILIARY, RELEASED, STORED, TANK_C, TANK_LOSS, Record


@stage
def set_capacity(block: Record) -> None:
    """`k_per_w`, the warming that one watt causes over a step."""
    for i in range(block.lanes):
        capacity_j_k = block.tank_j_k[i] * (block.capacity_at_0_c[i] + block.capacity_per_k[i] * block.node_c[0, i])
        block.k_per_w[i] = block.step_s[i] / capacity_j_k


@stage
def _run_free(block: Record, i: int, mains_c: float, heating_w: float) -> tuple[float, float]:
    """The tank's mean and final temperature over the step, were there no upper limit."""
    start_c, k_per_w = block.node_c[0, i], block.k_per_w[i]
    falling_w_k = block.running[i] * block.source_w_k[i] + block.ua_w_k[i]
    net_w = block.running[i] * block.source_w[i] + block.ua_w_k[i] * block.surroundings_c[i] + heating_w
    net_w -= falling_w_k * start_c
    # Below the delivery temperature the whole draw passes through the tank. Above it, tempering takes just the load.
    whole_k = (net_w - block.draw_w_k[i] * (start_c - mains_c)) * k_per_w
    whole_end, whole_mean = lag_factors((falling_w_k + block.draw_w_k[i]) * k_per_w)
    tempered_k = (net_w - block.load_w[i]) * k_per_w
    tempered_end, tempered_mean = lag_factors(falling_w_k * k_per_w)
    tempering = start_c + whole_k * whole_mean > block.delivery_c[i]
    mean_k = tempered_k * tempered_mean if tempering else whole_k * whole_mean
    return start_c + mean_k, start_c + (tempered_k * tempered_end if tempering else whole_k * whole_end)


@stage
def _switch_heater(block: Record, mains_c: float) -> None:
    """The heater's mean power: from when the tank falls through its dead band until it reaches the set point."""
    for i in range(block.lanes):
        start_c, setpoint_c = block.node_c[0, i], block.setpoint_c[i]
        cut_in_c = setpoint_c - block.deadband_k[i]
        unheated_c = _run_free(block, i, mains_c, 0.0)[1]
        full_rise_k = max(_run_free(block, i, mains_c, block.heater_w[i])[1] - unheated_c, 1e-9)
        on_at_start = (start_c < cut_in_c) | ((block.heater_on[i] > 0) & (start_c < setpoint_c))
        after_cut_in = max(cut_in_c - unheated_c, 0.0) / max(start_c - unheated_c, 1e-9)
        available = 1.0 if on_at_start else min(after_cut_in, 1.0)
        # Once at the set point the heater stops, and the tank falls for the rest of the step.
        fall_k = max(start_c - unheated_c, 0.0)
        from_c = start_c if on_at_start else cut_in_c
        needed = (setpoint_c - from_c) / max(full_rise_k - fall_k, 1e-9)
        needed = min(needed, max(setpoint_c - unheated_c, 0.0) / full_rise_k)
        holding_band = max(cut_in_c - unheated_c, 0.0) / full_rise_k
        block.heating_w[i] = block.heater_w[i] * min(available, max(needed, holding_band))
        block.heater_on[i] = 1.0 if (available > 0) & (needed > available) else 0.0


@stage
def _net_w(block: Record, i: int, mean_c: float, mains_c: float) -> tuple[float, float, float]:
    """At a mean temperature: the loop's heat, the loss, and the heat drawn."""
    source_w = block.running[i] * (block.source_w[i] - block.source_w_k[i] * mean_c)
    drawn_w = min(block.draw_w_k[i] * (mean_c - mains_c), block.load_w[i])
    return source_w, block.ua_w_k[i] * (mean_c - block.surroundings_c[i]), drawn_w


@stage
def _hold_at_limit(block: Record, mains_c: float) -> None:
    """Above `release_c` heat is released, as far as the capacity goes. Above `stop_c` the pump runs for less time."""
    for i in range(block.lanes):
        start_c, free_c, limit_c = block.node_c[0, i], block.free_end_c[i], block.release_c[i]
        k_per_w, over = block.k_per_w[i], free_c > limit_c
        before = min(max(limit_c - start_c, 0.0) / max(free_c - start_c, 1e-9), 1.0)
        most_released_w = block.release_limit_w[i] * (1 - before)
        end_c = min(max(free_c - most_released_w * k_per_w, limit_c), block.stop_c[i])
        held_c = (before * (start_c + limit_c) + (1 - before) * (max(start_c, limit_c) + end_c)) / 2
        mean_c = held_c if over else block.source_c[i]

        source_w, loss_w, drawn_w = _net_w(block, i, mean_c, mains_c)
        end_c = start_c + (source_w + block.heating_w[i] - loss_w - drawn_w) * k_per_w
        released_w = min(max(end_c - limit_c, 0.0) / k_per_w, most_released_w) if over else 0.0
        refused_w = max(end_c - released_w * k_per_w - block.stop_c[i], 0.0) / k_per_w if over else 0.0
        block.running[i] *= 1 - min(refused_w / max(source_w, 1e-9), 1.0)
        block.at_limit[i] = 1.0 if over & (source_w > 0) else block.at_limit[i]
        block.source_c[i] = mean_c
        block.released_w[i] = released_w


@stage
def step_mixed_tank(block: Record, mains_c: float) -> None:
    if block.capacity_per_k[0]:
        set_capacity(block)
    if block.has_heater:
        _switch_heater(block, mains_c)
    over_limit = 0
    for i in range(block.lanes):
        block.source_c[i], block.free_end_c[i] = _run_free(block, i, mains_c, block.heating_w[i])
        block.released_w[i] = 0.0
        over_limit += block.free_end_c[i] > block.release_c[i]
    if over_limit:
        _hold_at_limit(block, mains_c)
    for i in range(block.lanes):
        mean_c = block.source_c[i]
        source_w, loss_w, drawn_w = _net_w(block, i, mean_c, mains_c)
        stored_w = source_w + block.heating_w[i] - loss_w - drawn_w - block.released_w[i]
        end_c = block.node_c[0, i] + stored_w * block.k_per_w[i]
        block.node_c[0, i], block.lowest_c[i], block.top_c[i] = end_c, end_c, mean_c
        block.totals[TANK_LOSS, i] += loss_w
        block.totals[RELEASED, i] += block.released_w[i]
        block.totals[AUXILIARY, i] += block.heating_w[i] + (block.load_w[i] - drawn_w)
        block.totals[STORED, i] += stored_w
        block.totals[TANK_C, i] += mean_c
