"""Files as their publishers give them. Expected figures are from the notes that come with them."""

import numpy as np
import pytest

import cosim
from cosim import InputError, describe_weather, load_weather

BIALYSTOK = {"latitude": 53.1, "longitude": 23.17, "elevation_m": 150}
ASOS = "korea/OBS_ASOS_TIM_20260403023410.xls"


@pytest.fixture
def real(shared):
    return lambda pattern: next((shared / "weather").glob(pattern))


@pytest.mark.parametrize(
    ("pattern", "ghi_kwh_m2", "air_c", "warned"),
    [
        ("*/*Granada*", 1777, 14.9, False),
        ("*/WD300*", 1911, 15.0, False),
        ("*/WD400*", 713, -11.8, False),
        ("*/mannheim*", 1183, 12.4, True),
        ("*/weather_30m*", 1693, 14.3, False),
        ("*/tmy_45*.csv", 1436, 13.6, True),
        ("*/*Tabriz*", 1383, 12.0, True),
        ("*/*Seoul*", 1501, 13.2, True),
        ("*/*Busan*", 1588, 15.3, True),
        ("*/okecie*", 978, 8.3, False),
    ],
)
def test_totals_survive_conversion(real, tmp_path, pattern, ghi_kwh_m2, air_c, warned):
    year = load_weather(real(pattern))
    cosim.write_epw(year, tmp_path / "out.epw")
    assert load_weather(tmp_path / "out.epw").digest == year.digest
    assert year.ghi_kwh_m2 == pytest.approx(ghi_kwh_m2, rel=0.002)
    assert year.mean_air_c == pytest.approx(air_c, abs=0.1)
    assert bool(year.warnings) == warned


@pytest.mark.parametrize("pattern", ["*/WD300*", "*/WD400*", "*/weather_30m*"])
def test_the_engines_agree_on_the_hardest_files(real, pattern):
    assert cosim.compare(cosim.Case(cosim.System(), load_weather(real(pattern)))).agrees


@pytest.mark.parametrize(
    ("file", "options", "plane_kwh_m2"),
    [("bialystok", BIALYSTOK, 992), ("wmo121000iso", {}, 915), ("okecie", {}, 1077)],
)
def test_polish_years_give_the_known_plane_irradiation(real, incident_kwh_m2, file, options, plane_kwh_m2):
    year = load_weather(real(f"poland/{file}.txt"), **options)
    assert incident_kwh_m2(year) == pytest.approx(plane_kwh_m2, rel=0.02)


def test_pvgis_epw_and_csv_give_one_yield(real):
    years = [load_weather(real(f"*/tmy_45*.{suffix}")) for suffix in ("epw", "csv")]
    epw, csv = (cosim.run(cosim.Case(cosim.System(), year), "native").annual["yield_kwh_m2"] for year in years)
    assert epw == pytest.approx(csv, rel=0.01)
    assert not any("offset" in warning for year in years for warning in year.warnings)


def test_aachen_draws_a_warning(real):
    assert "implausible" in load_weather(real("*/*Aachen*")).warnings[0]


@pytest.mark.parametrize(("pattern", "hours"), [("*/*LAUSANNE*", 264), (ASOS, 4392)])
def test_part_of_a_year_is_described_and_not_run(real, pattern, hours):
    summary = describe_weather(real(pattern))
    assert (summary["hours"], summary["usable"]) == (hours, False)
    with pytest.raises(InputError, match=f"holds {hours} hours .* 8760 hours is needed"):
        load_weather(real(pattern))


def test_juns_estimate_against_the_measured_ghi(real):
    measured, estimated = (describe_weather(real(ASOS), columns=columns) for columns in ({}, {"ghi": ""}))
    assert estimated["ghi_kwh_m2"] / measured["ghi_kwh_m2"] == pytest.approx(0.92, abs=0.02)
    months = [[month["ghi_kwh_m2"] for month in summary["monthly"][4:10]] for summary in (estimated, measured)]
    np.testing.assert_allclose(*months, rtol=0.2)
