"""The native model against SAM's solar water heating model, in one run: python benchmarks/speed.py"""

import statistics
import time
from collections.abc import Callable
from functools import partial

from sam_peer import sam_model
from timing import SITE, Cost, grid_study, print_table, time_sweep, verdict

import cosim

REPEATS = 21


def median_cost(action: Callable[[], object]) -> Cost:
    action()
    walls, cpus = [], []
    for _ in range(REPEATS):
        wall, cpu = time.perf_counter(), time.process_time()
        action()
        walls.append(time.perf_counter() - wall)
        cpus.append(time.process_time() - cpu)
    return Cost(statistics.median(walls), statistics.median(cpus))


def row(sam: Cost, name: str, cost: Cost, cases: int, target: int | None) -> list[str]:
    by_wall, by_cpu = cases * sam.wall_s / cost.wall_s, cases * sam.cpu_s / max(cost.cpu_s, 1e-9)
    outcome = verdict(f"{target}×", by_wall >= target) if target else ""
    return [name, f"{1000 * cost.wall_s / cases:.3g}", f"{by_wall:,.0f}×", f"{by_cpu:,.0f}×", outcome]


def main() -> None:
    case = cosim.Case(cosim.System(), cosim.load_weather(SITE))
    stratified = case.with_values({"tank.nodes": 6})
    sam = median_cost(sam_model(case.weather).execute)
    against_sam = partial(row, sam)
    rows = [
        against_sam("SAM, one year", sam, 1, None),
        against_sam("one mixed year", median_cost(lambda: cosim.run(case).annual), 1, 10),
        against_sam("one six-node year", median_cost(lambda: cosim.run(stratified).annual), 1, None),
        against_sam("sweep of 100,000 mixed", time_sweep(grid_study(50, 40, 50), 100_000), 100_000, 300),
        against_sam("sweep of 20,000 six-node", time_sweep(grid_study(10, 40, 50, nodes=6), 20_000), 20_000, 30),
    ]
    print_table(["", "ms a case", "SAM's rate", "by CPU time", "target"], rows)


if __name__ == "__main__":
    main()
