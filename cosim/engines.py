"""One year of one case, in either engine."""

from typing import Literal, get_args

from cosim.case import Case
from cosim.errors import InputError
from native_model.result import Result

Engine = Literal["native", "energyplus"]


def run(case: Case, engine: Engine = "native") -> Result:
    if engine.lower() == "native":
        from native_model.simulate import simulate

        return simulate(case.system, case.weather)
    if engine.lower() == "energyplus":
        from cosim.energyplus.engine import run_energyplus

        return run_energyplus(case.system, case.weather)
    raise InputError(f"engine '{engine}' is not one of {', '.join(get_args(Engine))}.")
