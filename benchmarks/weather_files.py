"""Every weather file of a folder through both engines: python benchmarks/weather_files.py ../shared/weather

Also the accuracy of what is estimated: the split of GHI at the bundled sites, and GHI from sunshine at ASOS stations.
"""

import sys
from dataclasses import replace
from pathlib import Path

import numpy as np

import cosim
from weather.decomposition import split_ghi
from weather.load import survey_weather

# A file that does not say where it is.
OPTIONS = {"bialystok.txt": {"latitude": 53.1, "longitude": 23.17, "elevation_m": 150}}
FIGURES = ("collected_bias_pct", "auxiliary_bias_pct_of_load", "collected_hourly_cvrmse_pct", "tank_rmse_k")


def case(year: cosim.WeatherYear) -> cosim.Case:
    return cosim.Case(cosim.System(), year).with_values({"collector.tilt_deg": 40, "collector.area_m2": 6})


def through_both_engines(paths: list[Path]) -> None:
    print(f"| File | GHI | Plane | Yield | {' | '.join(FIGURES)} | Agrees |")
    for path in paths:
        try:
            year = cosim.load_weather(path, **OPTIONS.get(path.name, {}))
        except cosim.InputError as error:
            print(f"| {path.name} | refused: {error} |")
            continue
        comparison = cosim.compare(case(year))
        annual = comparison.native.annual
        totals = f"{year.ghi_kwh_m2:.0f} | {annual['incident_kwh'] / 6:.0f} | {annual['yield_kwh_m2']:.1f}"
        figures = " | ".join(f"{comparison.agreement[name]:.3f}" for name in FIGURES)
        print(f"| {path.name} | {totals} | {figures} | {'; '.join(comparison.disagreements) or 'yes'} |", flush=True)


def split_against_real_parts() -> None:
    errors = []
    for year in map(cosim.load_weather, cosim.bundled_sites()):
        dni, dhi = split_ghi(year.ghi_w_m2, year.site)
        real, split = (cosim.run(case(x), "native").annual for x in (year, replace(year, dni_w_m2=dni, dhi_w_m2=dhi)))
        errors.append(100 * abs(split["incident_kwh"] / real["incident_kwh"] - 1))
    print(f"\nGHI alone, error of the plane's irradiation: mean {np.mean(errors):.2f} %, worst {max(errors):.2f} %")


def sunshine_against_measured(path: Path) -> None:
    measured, estimated = (survey_weather(path, columns=columns).series["ghi_w_m2"] for columns in ({}, {"ghi": ""}))
    lit = (measured > 0) & ~np.isnan(estimated)
    rmse = np.sqrt(np.mean((estimated - measured)[lit] ** 2))
    ratio = estimated[lit].sum() / measured[lit].sum()
    print(
        f"{path.name}, GHI from sunshine: {ratio:.3f} of measured, CV(RMSE) {100 * rmse / measured[lit].mean():.0f} %"
    )


if __name__ == "__main__":
    files = sorted(path for path in Path(sys.argv[1]).rglob("*") if path.is_file() and path.suffix != ".md")
    through_both_engines(files)
    split_against_real_parts()
    for download in (path for path in files if "ASOS" in path.name):
        sunshine_against_measured(download)
