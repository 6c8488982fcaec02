"""A tank of equal layers, the first on top. The loop and the mains use the bottom; the return and the draw, the top.

Each lane splits the step so that no layer exchanges more than `courant_limit` of its content at a time.
"""

import math

from native_model.kernel.compiling import stage
from native_model.kernel.state import AUXILIARY, RELEASED, STORED, TANK_C, TANK_LOSS, Record


@stage
def _plan_substeps(block: Record) -> int:
    most, nodes = 1, block.nodes
    for i in range(block.lanes):
        exchange_w_k = max(block.running[i] * block.flow_w_k[i], block.draw_w_k[i]) + 2 * block.conduction_w_k[i]
        # The heater counts as a flow that would cross its dead band.
        exchange_w_k += block.ua_w_k[i] / nodes + block.heater_w[i] / (4 * block.deadband_k[i] * nodes)
        block.k_per_w[i] = block.step_s[i] * nodes / block.tank_j_k[i]
        substeps = max(math.ceil(exchange_w_k * block.k_per_w[i] / block.courant_limit[i]), 1)
        block.substeps[i], block.substep_share[i] = substeps, 1 / substeps
        block.pumped[i] = block.source_sum_c[i] = block.top_c[i] = 0.0
        most = max(most, substeps)
    return most


@stage
def _exchange_at_ends(block: Record, mains_c: float) -> None:
    """The flows of this substep, from the top and bottom layers' temperatures."""
    for i in range(block.lanes):
        share, top_c, bottom_c = block.substep_share[i], block.node_c[0, i], block.lowest_c[i]
        heat_w = block.source_w[i] - block.source_w_k[i] * bottom_c
        # The pump stops for as much of the substep as keeps the top layer under the limit.
        rise_k = (heat_w + block.flow_w_k[i] * (bottom_c - top_c)) * block.k_per_w[i] * share
        running = min(block.running[i], max(block.stop_c[i] - top_c, 0.0) / max(rise_k, 1e-9))
        flow_w_k = running * block.flow_w_k[i]
        tempered_w_k = block.load_w[i] / max(top_c - mains_c, 1e-9)
        hot_w_k = tempered_w_k if top_c > block.delivery_c[i] else block.draw_w_k[i]
        block.down_w_k[i] = max(flow_w_k - hot_w_k, 0.0) + block.conduction_w_k[i]
        block.up_w_k[i] = max(hot_w_k - flow_w_k, 0.0) + block.conduction_w_k[i]
        block.passed_w[i] = running * heat_w + flow_w_k * (bottom_c - top_c)
        block.mains_w[i] = hot_w_k * (mains_c - bottom_c)
        block.totals[AUXILIARY, i] += share * max(block.load_w[i] - block.draw_w_k[i] * (top_c - mains_c), 0.0)
        block.at_limit[i] = 1.0 if (running < block.running[i]) & (share > 0) else block.at_limit[i]
        block.pumped[i] += share * running
        block.source_sum_c[i] += share * running * bottom_c
        block.source_c[i] += share * bottom_c
        block.top_c[i] += share * top_c


@stage
def _update_layer(block: Record, i: int, node: int, from_below_w: float) -> None:
    layer_c, share = block.node_c[node, i], block.substep_share[i]
    loss_w = block.layer_ua_w_k[i] * (layer_c - block.surroundings_c[i])
    block.node_c[node, i] = layer_c + (block.passed_w[i] + from_below_w - loss_w) * block.k_per_w[i] * share
    block.layer_sum_c[i] += share * layer_c


@stage
def _move_heat(block: Record) -> None:
    bottom = block.nodes - 1
    for node in range(bottom):
        for i in range(block.lanes):
            difference_k = block.node_c[node, i] - block.node_c[node + 1, i]
            _update_layer(block, i, node, -block.up_w_k[i] * difference_k)
            block.passed_w[i] = block.down_w_k[i] * difference_k
    for i in range(block.lanes):
        _update_layer(block, i, bottom, block.mains_w[i])


@stage
def _heat(block: Record) -> None:
    """The heater's heat rises, so it stops when its own layer and all above have reached the set point."""
    for i in range(block.lanes):
        block.pool_sum_c[i] = 0.0
    for node in range(block.heater_node + 1):
        for i in range(block.lanes):
            block.pool_sum_c[i] += max(block.setpoint_c[i] - block.node_c[node, i], 0.0)
    node = block.heater_node
    for i in range(block.lanes):
        share, lacking_k = block.substep_share[i], block.pool_sum_c[i]
        on = (block.heater_on[i] > 0) | (block.node_c[node, i] < block.setpoint_c[i] - block.deadband_k[i])
        full_k = block.heater_w[i] * block.k_per_w[i] * share
        rise_k = min(full_k, lacking_k) if on else 0.0
        block.heater_on[i] = (1.0 if on & (full_k < lacking_k) else 0.0) if share > 0 else block.heater_on[i]
        block.node_c[node, i] += rise_k
        block.totals[AUXILIARY, i] += rise_k / block.k_per_w[i]


@stage
def _has_inversion(block: Record) -> bool:
    """It only saves time."""
    for node in range(block.nodes - 1):
        count = 0
        for i in range(block.lanes):
            count += block.node_c[node, i] < block.node_c[node + 1, i]
        if count:
            return True
    return False


@stage
def _mix_inversions(block: Record) -> None:
    """Warm water under cold rises: each layer takes the highest mean of any run of layers that starts at it."""
    for node in range(block.nodes - 1):
        for i in range(block.lanes):
            layer_c, pair_c = block.node_c[node, i], block.node_c[node, i] + block.node_c[node + 1, i]
            block.pool_c[i], block.pool_sum_c[i] = max(layer_c, pair_c / 2), pair_c
        for below in range(node + 2, block.nodes):
            per_layer = 1 / (below - node + 1)
            for i in range(block.lanes):
                block.pool_sum_c[i] += block.node_c[below, i]
                # A maximum, but as a sum: max() would compile to a masked store, which stalls the next load.
                block.pool_c[i] += max(block.pool_sum_c[i] * per_layer - block.pool_c[i], 0.0)
        for i in range(block.lanes):
            block.node_c[node + 1, i] -= block.pool_c[i] - block.node_c[node, i]
            block.node_c[node, i] = block.pool_c[i]


@stage
def _release(block: Record) -> None:
    over_limit = 0
    for i in range(block.lanes):
        over_limit += block.node_c[0, i] > block.release_c[i]
        block.pool_sum_c[i] = 0.0
    if not over_limit:
        return
    for node in range(block.nodes):
        for i in range(block.lanes):
            block.pool_sum_c[i] += max(block.node_c[node, i] - block.release_c[i], 0.0)
    for i in range(block.lanes):
        excess_k = block.pool_sum_c[i]
        released_k = min(excess_k, block.release_limit_w[i] * block.k_per_w[i] * block.substep_share[i])
        block.pool_c[i] = released_k / max(excess_k, 1e-30)
        block.totals[RELEASED, i] += released_k / block.k_per_w[i]
        block.at_limit[i] = 1.0 if (released_k > 1e-9) & (block.running[i] > 0) else block.at_limit[i]
    for node in range(block.nodes):
        for i in range(block.lanes):
            block.node_c[node, i] -= block.pool_c[i] * max(block.node_c[node, i] - block.release_c[i], 0.0)


@stage
def _count_content(block: Record, sign: float) -> None:
    for i in range(block.lanes):
        block.pool_sum_c[i] = 0.0
    for node in range(block.nodes):
        for i in range(block.lanes):
            block.pool_sum_c[i] += block.node_c[node, i]
    for i in range(block.lanes):
        block.totals[STORED, i] += sign * block.pool_sum_c[i] / block.k_per_w[i]


@stage
def step_stratified_tank(block: Record, mains_c: float) -> None:
    substeps = _plan_substeps(block)
    _count_content(block, -1.0)
    per_node, bottom = 1 / block.nodes, block.nodes - 1
    for i in range(block.lanes):
        block.layer_ua_w_k[i] = block.ua_w_k[i] * per_node
        block.source_c[i] = block.layer_sum_c[i] = 0.0
    for substep in range(substeps):
        for i in range(block.lanes):
            block.substep_share[i] = block.substep_share[i] if substep < block.substeps[i] else 0.0
        _exchange_at_ends(block, mains_c)
        _move_heat(block)
        if block.has_heater:
            _heat(block)
        if _has_inversion(block):
            _mix_inversions(block)
        _release(block)
        for i in range(block.lanes):
            block.lowest_c[i] = block.node_c[bottom, i]
    _count_content(block, 1.0)
    for i in range(block.lanes):
        mean_c = block.layer_sum_c[i] * per_node
        block.totals[TANK_LOSS, i] += block.ua_w_k[i] * (mean_c - block.surroundings_c[i])
        block.totals[TANK_C, i] += mean_c
        block.running[i] = block.pumped[i]
        pumped_c = block.source_sum_c[i] / max(block.pumped[i], 1e-30)
        block.source_c[i] = pumped_c if block.pumped[i] > 0 else block.source_c[i]
