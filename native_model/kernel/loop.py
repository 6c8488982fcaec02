"""From the tank through the exchanger, the pump, the supply pipe, the collectors and the return pipe, and back.

Within a step each part is linear in its inlet temperature, so the whole loop reduces to one line in the temperature
that it draws from the tank: heat = source_w − source_w_k × temperature.
"""

from native_model.kernel.collector import steady_gain
from native_model.kernel.compiling import stage
from native_model.kernel.exponential import lag_factors
from native_model.kernel.state import COLLECTED, ELECTRICITY, NIGHT_PUMPING, PIPE_LOSS, PUMPING, Record


@stage
def linearise_collector(block: Record, air_c: float) -> None:
    """The collector's heat as gain_w_m2 − gain_slope_w_m2_k × inlet temperature, near where the inlet will be."""
    for i in range(block.lanes):
        gain, slope = steady_gain(block, i, block.source_c[i] - air_c)
        block.gain_w_m2[i], block.gain_slope_w_m2_k[i] = gain + slope * block.source_c[i], slope
    if block.has_loop:
        for i in range(block.lanes):
            # An exchanger holds the inlet above the tank.
            approach_m2_k_w = (1 / block.effectiveness[i] - 1) * block.area_m2[i] * block.per_flow_w_k[i]
            inlet_c = block.source_c[i] + approach_m2_k_w * block.gain_w_m2[i]
            inlet_c /= 1 + approach_m2_k_w * block.gain_slope_w_m2_k[i]
            gain, slope = steady_gain(block, i, inlet_c - air_c)
            block.gain_w_m2[i], block.gain_slope_w_m2_k[i] = gain + slope * inlet_c, slope


@stage
def prepare_pipes(block: Record, air_c: float, film_m2_k_w: float) -> None:
    """Along a pipe the fluid tends exponentially to a `rest` temperature between the air's and what the pipe held."""
    for i in range(block.lanes):
        loss_w_k = block.pipe_m2[i] / (block.pipe_insulation_m2_k_w[i] + film_m2_k_w)
        holding_w_k = block.pipe_j_k[i] / block.step_s[i]
        units = (loss_w_k + holding_w_k) * block.per_flow_w_k[i]
        air_share = loss_w_k / max(loss_w_k + holding_w_k, 1e-12)
        block.pipe_w_k[i] = loss_w_k
        block.pipe_mean_share[i] = lag_factors(units)[0]
        block.pipe_through[i] = 1 - units * block.pipe_mean_share[i]
        block.supply_rest_c[i] = block.supply_pipe_c[i] + air_share * (air_c - block.supply_pipe_c[i])
        block.return_rest_c[i] = block.return_pipe_c[i] + air_share * (air_c - block.return_pipe_c[i])


@stage
def _around(block: Record, i: int, leaving_c: float) -> tuple[float, float, float, float]:
    """From the exchanger's outlet: temperatures after the pump, the supply pipe, the collectors and the return pipe."""
    through, per_flow = block.pipe_through[i], block.per_flow_w_k[i]
    pumped_c = leaving_c + block.pump_w[i] * block.pump_heat_fraction[i] * per_flow
    inlet_c = block.supply_rest_c[i] + through * (pumped_c - block.supply_rest_c[i])
    outlet_c = inlet_c + (block.gain_w_m2[i] - block.gain_slope_w_m2_k[i] * inlet_c) * block.area_m2[i] * per_flow
    return pumped_c, inlet_c, outlet_c, block.return_rest_c[i] + through * (outlet_c - block.return_rest_c[i])


@stage
def close_loop(block: Record) -> None:
    if not block.has_loop:
        for i in range(block.lanes):
            block.source_w[i] = block.area_m2[i] * block.gain_w_m2[i]
            block.source_w_k[i] = block.area_m2[i] * block.gain_slope_w_m2_k[i]
        return
    for i in range(block.lanes):
        back_from_0_c = _around(block, i, 0.0)[3]
        collector_through = 1 - block.gain_slope_w_m2_k[i] * block.area_m2[i] * block.per_flow_w_k[i]
        back_per_k = block.pipe_through[i] ** 2 * collector_through
        exchange_w_k = block.effectiveness[i] * block.flow_w_k[i] / (1 - back_per_k * (1 - block.effectiveness[i]))
        block.source_w[i], block.source_w_k[i] = exchange_w_k * back_from_0_c, exchange_w_k * (1 - back_per_k)


@stage
def settle_loop(block: Record, air_c: float) -> None:
    """With the tank's side of the step known: the loop's heat flows, its outlet temperature and the pipes' state."""
    if block.has_loop:
        _settle_indirect(block, air_c)
    else:
        for i in range(block.lanes):
            heat_w = block.source_w[i] - block.source_w_k[i] * block.source_c[i]
            block.outlet_c[i] = block.source_c[i] + heat_w * block.per_flow_w_k[i]
            _count_running(block, i, heat_w)


@stage
def _settle_indirect(block: Record, air_c: float) -> None:
    for i in range(block.lanes):
        heat_w = block.source_w[i] - block.source_w_k[i] * block.source_c[i]
        leaving_c = block.source_c[i] + heat_w * block.per_flow_w_k[i] * (1 / block.effectiveness[i] - 1)
        pumped_c, inlet_c, outlet_c, back_c = _around(block, i, leaving_c)
        running = block.running[i]
        block.outlet_c[i] = outlet_c
        _count_running(block, i, block.flow_w_k[i] * (outlet_c - inlet_c))
        block.totals[PIPE_LOSS, i] += running * block.flow_w_k[i] * (pumped_c - inlet_c + outlet_c - back_c)
        block.totals[ELECTRICITY, i] += running * block.pump_w[i]

        units = block.pipe_w_k[i] * block.step_s[i] / max(block.pipe_j_k[i], 1e-12)
        cooling = units * lag_factors(units)[0]
        supply_c = block.supply_rest_c[i] + block.pipe_mean_share[i] * (pumped_c - block.supply_rest_c[i])
        return_c = block.return_rest_c[i] + block.pipe_mean_share[i] * (outlet_c - block.return_rest_c[i])
        # The pipes warm for the share of the step that the loop has paid for, and cool for the rest.
        idle_supply_c = block.supply_pipe_c[i] + cooling * (air_c - block.supply_pipe_c[i])
        idle_return_c = block.return_pipe_c[i] + cooling * (air_c - block.return_pipe_c[i])
        block.supply_pipe_c[i] = idle_supply_c + running * (supply_c - idle_supply_c)
        block.return_pipe_c[i] = idle_return_c + running * (return_c - idle_return_c)


@stage
def _count_running(block: Record, i: int, collected_w: float) -> None:
    running = block.running[i]
    block.totals[COLLECTED, i] += running * collected_w
    block.totals[PUMPING, i] += running
    block.totals[NIGHT_PUMPING, i] += running if (block.incident_w_m2[i] <= 0) & (collected_w <= 0) else 0.0
