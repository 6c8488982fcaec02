"""Each format's time convention, against a sky that is known at every moment, and against pvlib's readers."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pvlib
import pytest

import cosim
from cosim import InputError, load_weather

PVLIB_DATA = Path(pvlib.__file__).parent / "data"


@pytest.mark.parametrize(
    ("writer", "options", "name", "exactly"),
    [
        ("tmy2_lines", {}, "TMY2", True),
        ("tmy3_lines", {}, "TMY3", True),
        ("nsrdb_lines", {}, "NSRDB CSV", False),
        ("nsrdb_lines", {"step_h": 0.5, "first_h": 0}, "NSRDB CSV", False),
        ("nsrdb_lines", {"clock_zone": 0}, "NSRDB CSV", False),
        ("pvgis_lines", {}, "PVGIS", False),
        ("pvgis_epw_lines", {}, "PVGIS EPW", False),
    ],
)
def test_a_format_is_recognised_and_keeps_total_and_timing(sky, saved, writer, options, name, exactly):
    path = saved(getattr(sky, writer)(**options))
    year = load_weather(path)
    sky.assert_is(year, exactly=exactly)
    assert (year.site.latitude, year.site.longitude, year.site.timezone_h, year.site.elevation_m) == (52.25, 21, 1, 100)
    assert year.warnings == ()
    assert cosim.describe_weather(path)["format"] == name


def test_sam_csv_without_minutes_holds_the_hours_that_it_starts(sky, saved):
    starts = sky.clock(np.arange(8760.0))
    rows = sky.hourly.rename(columns={"ghi": "GHI", "dni": "Beam", "dhi": "Diffuse", "air": "Tdry", "wind": "Wspd"})
    rows = rows.assign(Year=1990, Month=starts.month, Day=starts.day, Hour=starts.hour)
    year = load_weather(
        saved("Source,City,Latitude,Longitude,Time Zone\nTMY3,Testowo,52.25,21,1\n" + rows.to_csv(index=False))
    )
    sky.assert_is(year, exactly=True)
    assert year.site.name == "Testowo"


def test_pvgis_json_equals_its_csv_also_through_pvlib(sky, saved):
    rows = sky.pvgis_rows().rename(
        columns={"air": "T2m", "ghi": "G(h)", "dni": "Gb(n)", "dhi": "Gd(h)", "wind": "WS10m"}
    )
    rows.insert(0, "time(UTC)", sky.clock(np.arange(8760.0)).strftime("%Y%m%d:%H%M"))
    location = {"latitude": 52.25, "longitude": 21.0, "elevation": 100.0, "irradiance_time_offset": 0.2}
    outputs = {"months_selected": [], "tmy_hourly": rows.to_dict("records")}
    as_json = saved(
        json.dumps({"inputs": {"location": location}, "outputs": outputs, "meta": {"inputs": {}, "outputs": {}}}),
        "site.json",
    )
    as_csv = saved(sky.pvgis_lines(), "site.csv")
    sources = (as_json, as_csv, pvlib.iotools.read_pvgis_tmy(as_json), pvlib.iotools.read_pvgis_tmy(as_csv))
    assert len({load_weather(source).digest for source in sources}) == 1


def test_a_pvgis_series_is_read_only_for_the_horizontal(sky, saved):
    hours = np.arange(8760) + 1 / 6
    rows = zip(sky.clock(hours).strftime("%Y%m%d:%H%M"), sky.at(hours + 1).itertuples(), strict=True)
    text = "\n".join(
        [
            "Latitude (decimal degrees):\t52.250\nLongitude (decimal degrees):\t21.000\nElevation (m):\t100\n",
            "Slope: 0 deg. \nAzimuth: 0 deg. \ntime,Gb(i),Gd(i),Gr(i),H_sun,T2m,WS10m,Int",
            *(f"{t},{r.ghi - r.dhi:.1f},{r.dhi},0,0,{r.air},{r.wind},0" for t, r in rows),
            "\nGb(i): Beam (direct) irradiance on the inclined plane (plane of the array) (W/m2)",
        ]
    )
    sky.assert_is(load_weather(saved(text)), parts=["ghi"])
    with pytest.raises(InputError, match="tilted"):
        load_weather(saved(text.replace("Slope: 0", "Slope: 35")))


def test_polish_radiation_is_horizontal_and_centred_on_utc(sky, saved, incident_kwh_m2):
    year = load_weather(saved(sky.polish_lines()))
    sky.assert_is(year, parts=["ghi", "dhi"])
    assert incident_kwh_m2(year) == pytest.approx(incident_kwh_m2(load_weather(saved(sky.epw_lines()))), rel=0.01)
    assert (year.site.timezone_h, year.warnings) == (1, ())


def test_a_polish_file_without_its_header_needs_a_position(sky, saved):
    lines = sky.polish_lines()
    whole = load_weather(saved(lines, encoding="cp1250"))
    assert whole.site.name == "Łęczna"
    with pytest.raises(InputError, match="--latitude --longitude"):
        load_weather(saved(lines[2:]))
    assert load_weather(saved(lines[2:]), latitude=52.25, longitude=21, elevation_m=100).digest == whole.digest
    assert load_weather(saved([";".join(line.split()).replace(".", ",") for line in lines])).digest == whole.digest


def test_polish_numbers_that_touch_are_kept_apart(sky, saved):
    lines = sky.polish_lines()
    row = 2 + 170 * 24 + 11
    lines[row] = lines[row][:39] + "1010.01000.0  10.0" + lines[row][57:]
    gained = load_weather(saved(lines)).ghi_w_m2.sum() - load_weather(saved(sky.polish_lines())).ghi_w_m2.sum()
    assert gained == pytest.approx(1010 - float(sky.polish_lines()[row][39:45]), abs=0.01)


def test_asos_is_megajoules_in_the_hour_before_with_blank_nights(seoul, saved):
    year = load_weather(saved(seoul.asos_lines(), "OBS.xls", "cp949"))
    seoul.assert_is(year, exactly=True, parts=["ghi"])
    assert (year.site.name, year.site.latitude, year.site.timezone_h) == ("서울", 37.5714, 9)
    assert [repair[:13] for repair in year.repairs] == ["GHI was split"]


def test_without_radiation_ghi_follows_juns_equation(seoul, saved):
    lines = seoul.asos_lines()
    year = load_weather(saved([lines[0], *(line.rsplit("\t", 1)[0] + "\t" for line in lines[1:])]))
    noon, rows = 171 * 24 + 12, seoul.hourly
    sunshine = float(lines[1 + noon].split("\t")[-2])
    share = 0.44645 - 0.0147 * (rows.air[noon] - rows.air[noon - 3]) - 0.327 * 0.6 + 0.00362 * rows.wind[noon]
    # The solstice's sun is 75.9° high at 12:34, and its sine averages 0.968 over that hour.
    assert year.ghi_w_m2[noon] == pytest.approx(1367 * 0.968 * (share + 0.391 * sunshine), rel=0.003)
    assert "estimated from sunshine" in year.repairs[0]
    assert any("estimate from sunshine" in warning for warning in year.warnings)


def test_asos_stations_must_be_one_and_placed(seoul, saved):
    lines = seoul.asos_lines()[:50]
    with pytest.raises(InputError, match="stations 108, 90"):
        load_weather(saved([*lines, "90" + lines[-1][3:]]))
    with pytest.raises(InputError, match="latitude and longitude"):
        load_weather(saved([line.replace("108\t", "90\t") for line in lines]))


@pytest.mark.parametrize(
    ("file", "reader", "ghi", "air", "tenths"),
    [("723170TYA.CSV", "read_tmy3", "ghi", "temp_air", 1), ("12839.tm2", "read_tmy2", "GHI", "DryBulb", 0.1)],
)
def test_pvlibs_samples_equal_its_own_reading_and_load_from_its_frames(file, reader, ghi, air, tenths):
    data, metadata = getattr(pvlib.iotools, reader)(str(PVLIB_DATA / file))
    year = load_weather(PVLIB_DATA / file)
    np.testing.assert_array_equal(year.ghi_w_m2, data[ghi])
    np.testing.assert_allclose(year.air_c, data[air] * tenths)
    assert year.site.longitude == pytest.approx(metadata["longitude"], abs=1e-4)
    from_frame = load_weather((data, metadata))
    np.testing.assert_array_equal(from_frame.dni_w_m2, year.dni_w_m2)
    np.testing.assert_array_equal(from_frame.air_c, year.air_c)


def test_pvlibs_frames_of_epw_and_nsrdb_equal_the_files(sky, saved):
    epw, nsrdb = saved(sky.epw_lines(), "a.epw"), saved(sky.nsrdb_lines(), "b.csv")
    assert load_weather(pvlib.iotools.read_epw(epw)).digest == load_weather(epw).digest
    assert load_weather(pvlib.iotools.read_nsrdb_psm4(nsrdb)).digest == load_weather(nsrdb).digest


@pytest.mark.parametrize("zone", ["Etc/GMT-1", "UTC", "Europe/Warsaw"])
def test_a_frame_with_pvlibs_names_and_any_zone(sky, zone):
    index = pd.DatetimeIndex(sky.table(0)["time"]).tz_localize("Etc/GMT-1").tz_convert(zone)
    frame = sky.hourly.rename(columns={"air": "temp_air", "wind": "wind_speed"}).set_axis(index)
    year = load_weather(frame, latitude=52.25, longitude=21)
    sky.assert_is(year, exactly=True)
    assert year.site.timezone_h == 1


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        ("chicgo", {}, "Did you mean 'chicago'"),
        (42, {}, "not a"),
        (pd.DataFrame(), {}, "no rows"),
        ("chicago", {"latitud": 3}, "Did you mean 'latitude'"),
        ("chicago", {"latitude": 91}, "latitude is 91; it must be less than or equal to 90"),
        ("chicago", {"longitude": float("nan")}, "longitude is nan"),
        ("chicago", {"timezone": "Mars/Olympus"}, "timezone .* hours east of UTC"),
        ("chicago", {"timezone": True}, "timezone"),
        ("chicago", {"stamp": "begin"}, "'start', 'middle' or 'end'"),
        ("chicago", {"columns": {"ghi": "G"}}, "fixes its columns"),
    ],
)
def test_a_wrong_source_or_option_is_named(source, options, message):
    with pytest.raises(InputError, match=message):
        load_weather(source, **options)
