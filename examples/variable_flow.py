"""One controller, both engines: a pump that slows down to keep the collector 15 K above the bottom of the tank.

Run it with `python examples/variable_flow.py`.
"""

import cosim

TARGET_RISE_K = 15.0
START_K, STOP_K = 8.0, 3.0
LEAST_FLOW = 0.15


def variable_flow(sensors: cosim.Sensors) -> cosim.Command:
    rise_k = sensors.collector_c - sensors.tank_bottom_c
    if sensors.flow_share == 0:
        return cosim.Command(LEAST_FLOW if rise_k >= START_K else 0)
    if rise_k < STOP_K:
        return cosim.Command(0)
    # The rise is inversely proportional to the flow. The root goes half way, which keeps the loop from hunting.
    flow = sensors.flow_share * (rise_k / TARGET_RISE_K) ** 0.5
    return cosim.Command(min(max(flow, LEAST_FLOW), 1))


def main() -> dict[str, float]:
    system = cosim.System.from_tables({"tank": {"nodes": 4}, "demand": {"litres_per_day": 300}})
    case = cosim.Case(system, cosim.load_weather("chicago"))

    print("3 June   flow share       collector, C     top of tank, C   (native, EnergyPlus)")
    with cosim.CoSimulation(case, variable_flow) as simulation:
        for time, native, energyplus in simulation:
            if (time.month, time.day, time.minute) == (6, 3, 0) and 6 <= time.hour <= 18:
                print(
                    f"{time:%H:%M}    {native.flow_share:5.2f} {energyplus.flow_share:5.2f}      "
                    f"{native.collector_c:5.1f} {energyplus.collector_c:5.1f}      "
                    f"{native.tank_top_c:5.1f} {energyplus.tank_top_c:5.1f}"
                )
        native_year, energyplus_year = simulation.finish()

    years = {
        "native": native_year,
        "EnergyPlus": energyplus_year,
        "native with the usual thermostat": cosim.run(case, "matched"),
    }
    for name, year in years.items():
        print(f"{name}: {year.annual['collected_kwh']:.0f} kWh collected, pump on {year.annual['pump_hours']:.0f} h")
    return {name: year.annual["collected_kwh"] for name, year in years.items()}


if __name__ == "__main__":
    main()
