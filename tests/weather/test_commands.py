"""`cosim weather`, and weather options in a case."""

import pytest

import cosim

MONTHS = "month;GHI (kWh/m²/day);air\n" + "".join(f"{month};4,5;{20 + month}\n" for month in range(1, 13))


def test_info_describes_a_part_of_a_year_and_convert_refuses_it(cli, sky, saved, tmp_path):
    saved(sky.epw_lines()[:248], "short.epw")
    summary = cli.json("weather", "info", "short.epw")
    assert summary["ghi_kwh_m2"] == pytest.approx(sky.hourly.ghi[:240].sum() / 1000)
    assert summary["mean_air_c"] == pytest.approx(sky.hourly.air[:240].mean())
    assert (summary["latitude"], summary["usable"], summary["monthly"][1]["ghi_kwh_m2"]) == (52.25, False, None)
    assert "10 days" in cli("weather", "convert", "short.epw", "-o", "out.epw", expect=2).stderr
    assert not (tmp_path / "out.epw").exists()


def test_convert_takes_a_tables_options_and_never_replaces_its_source(cli, sky, saved, tmp_path):
    saved(sky.table().rename(columns={"air": "T 7"}), "roof.csv")
    options = ["--latitude", 52.25, "--longitude", 21, "--timezone", 1, "--stamp", "end", "--column", "air=T 7"]
    assert "roof.epw" in cli("weather", "convert", "roof.csv", *options).stdout
    sky.assert_is(cosim.load_weather(tmp_path / "roof.epw"), exactly=True)
    assert "is the file that is read" in cli("weather", "convert", "roof.epw", "--force", expect=2).stderr


def test_synth_writes_a_year_that_says_it_is_synthetic(cli, saved):
    saved(MONTHS, "accra.csv")
    made = cli.json("weather", "synth", "accra.csv", "--latitude", 5.6, "--longitude", -0.2, "--timezone", 0)
    assert made["ghi_kwh_m2"] == pytest.approx(4.5 * 365, rel=0.005)
    assert "The year is synthetic" in cli("weather", "info", made["file"]).stdout
    assert "--latitude" in cli("weather", "synth", "accra.csv", expect=2).stderr


def test_a_cases_options_reach_the_reader_and_its_repairs_the_result(sky, saved, tmp_path):
    saved(sky.table()[["time", "ghi", "air"]], "roof.csv")
    case = saved(
        'weather = "roof.csv"\n[weather_options]\nlatitude = 52.25\nlongitude = 21\ntimezone = 1\n', "case.toml"
    )
    result = cosim.run(cosim.load_case(case), "native")
    assert any("GHI was split" in warning for warning in result.warnings)
    cosim.store_results(tmp_path / "runs.duckdb", [result])
    assert "GHI was split" in cosim.read_results(tmp_path / "runs.duckdb")["weather_repairs"][0]
