"""A user's own hourly table."""

import numpy as np
import pandas as pd
import pytest

from cosim import InputError, load_weather

HOURS = np.arange(8760.0)


@pytest.fixture
def load(sky, saved):
    return lambda table, **options: load_weather(saved(table), **sky.where | options)


@pytest.mark.parametrize(("stamp", "stamp_h"), [("start", 0), ("middle", 0.5), ("end", 1)])
def test_the_stamp_is_given_or_found_from_the_sun(sky, load, stamp, stamp_h):
    given, found = load(sky.table(stamp_h), stamp=stamp), load(sky.table(stamp_h))
    sky.assert_is(given, exactly=True)
    assert (found.digest, given.repairs) == (given.digest, ())
    assert f"taken as the {stamp} of its interval" in found.repairs[0]


def spelt(pattern):
    return lambda t: {"Date": t.strftime(pattern)}


@pytest.mark.parametrize(
    "columns",
    [
        spelt("%d.%m.%Y %H:%M"),
        spelt("%m/%d/%y %I:%M %p"),
        spelt("%d-%b-%Y %H:%M:%S"),
        spelt("%Y%m%d%H"),
        spelt("%Y-%m-%dT%H:%M:%S+01:00"),
        lambda t: {"whenever": t.strftime("%Y-%m-%d %H:%M")},
        lambda t: {"Time (UTC)": (t - pd.Timedelta(hours=1)).strftime("%Y-%m-%d %H:%M")},
        lambda t: {"timestamp": (t - pd.Timestamp(1970, 1, 1, 1)) // pd.Timedelta(seconds=1)},
        lambda t: {"Date": (t - pd.Timestamp(1899, 12, 30)) / pd.Timedelta(days=1)},
        lambda t: {"DATE": t.strftime("%d/%m/%Y"), "TIME": t.strftime("%H:%M")},
        lambda t: {"Datum": t.strftime("%d.%m.%Y"), "Stunde": t.hour + 1},
        lambda t: {"YEAR": t.year, "MO": t.month, "DY": t.day, "HR": t.hour},
        lambda t: {"Month": t.strftime("%b"), "Day": t.day, "Hour": t.hour + 1},
        lambda t: {"year": t.year, "doy": t.day_of_year, "time": 100 * t.hour},
        lambda t: {"hour of year": np.arange(1, 8761)},
        lambda t: {},
    ],
)
def test_dates_in_any_spelling(sky, load, columns):
    sky.assert_is(load(sky.hourly.assign(**columns(sky.clock(HOURS)))), exactly=True)


@pytest.mark.parametrize(
    ("ghi", "factor", "air", "scale", "zero"),
    [
        ("Global horizontal irradiance [W m-2]", 1, "Dry-bulb (deg C)", 1, 0),
        ("GHI (kWh/m²)", 1e-3, "Air temperature (°F)", 1.8, 32),
        ("Solar radiation, MJ/m2", 0.0036, "T_amb [K]", 1, 273.15),
        ("Globalstrahlung (J/cm²)", 0.36, "Lufttemperatur", 1, 0),
        ("GHI [W/m²] (pyranometer 2)", 1, "Air temperature (1.5 m) (°C)", 1, 0),
        ("ghi_kw_m2", 1e-3, "temp_air_f", 1.8, 32),
        ("shortwave_radiation (W/m²)", 1, "temperature_2m", 1, 273.15),
    ],
)
def test_usual_headings_and_units(sky, load, ghi, factor, air, scale, zero):
    rows = sky.table()
    table = pd.DataFrame({"time": rows.time, ghi: rows.ghi * factor, air: rows.air * scale + zero})
    year = load(table.assign(**{"Wind speed (km/h)": rows.wind * 3.6, "Module temperature": 50}))
    sky.assert_is(year, exactly=True, parts=["ghi"])
    np.testing.assert_allclose(year.wind_m_s, rows.wind)


def test_columns_and_units_can_be_named(sky, load):
    table = sky.table().assign(ghi=sky.hourly.ghi * 0.0036).rename(columns={"ghi": "Pyra 1", "air": "Ch 7"})
    table = table.drop(columns=["dni", "dhi"])
    with pytest.raises(InputError, match=r"Pyra 1.*--column ghi=HEADING"):
        load(table)
    columns = {"ghi": "pyra 1", "air": "Ch 7"}
    with pytest.raises(InputError, match="option units"):
        load(table, columns=columns)
    sky.assert_is(load(table, columns=columns, units={"ghi": "MJ/m2"}), exactly=True, parts=["ghi"])


def test_energy_in_ten_minute_rows_is_per_row(sky, load):
    starts = np.arange(8760 * 6) / 6
    rows = sky.over(starts, 1 / 6)
    table = pd.DataFrame({"time": sky.clock(starts), "GHI (Wh/m2)": (rows.ghi / 6).round(3), "air": rows.air})
    sky.assert_is(load(table, stamp="start"), exactly=True, parts=["ghi"])


def test_lost_rows_of_fine_data_keep_the_measured_parts(sky, load):
    starts = np.arange(8760 * 4) / 4
    table = sky.over(starts, 1 / 4).assign(time=sky.clock(starts + 1 / 4))
    year = load(table.sample(frac=0.97, random_state=0), stamp="end")
    sky.assert_is(year)
    assert not any("split" in repair for repair in year.repairs)


@pytest.mark.parametrize("stamp_h", [0, 1])
def test_summer_time_is_removed_when_the_zone_is_named(sky, load, stamp_h):
    table = sky.table(stamp_h)
    table["time"] = table.time.dt.tz_localize("Etc/GMT-1").dt.tz_convert("Europe/Warsaw").dt.tz_localize(None)
    with pytest.raises(InputError, match=r"2019-10-27 02:00.*summer time"):
        load(table)
    assert "differs between months" in load(table.drop_duplicates("time")).warnings[0]
    sky.assert_is(load(table, timezone="Europe/Warsaw"), exactly=True)


def test_utc_stamps_move_to_a_half_hour_zone(make_sky, saved):
    delhi = make_sky(28.6, 77.2, 5.5)
    table = delhi.over(HOURS + 5.5).assign(time=delhi.clock(HOURS + 1))
    delhi.assert_is(load_weather(saved(table), **delhi.where | {"timezone": "+05:30"}, utc=True))


def test_the_user_picks_one_of_several_years(sky, load):
    times = pd.date_range("2019-01-01", "2021-12-31 23:00", freq="h")
    hour = (times.day_of_year - 1 - (times.is_leap_year & (times.month > 2))) * 24 + times.hour
    table = sky.hourly.iloc[hour].assign(time=times)
    table["air"] += times.year - 2020
    with pytest.raises(InputError, match=r"2019 \(365 days\), 2020 \(366 days\), 2021 .* option year"):
        load(table)
    with pytest.raises(InputError, match="no rows of 2017"):
        load(table, year=2017)
    sky.assert_is(load(table, year=2020), exactly=True)
    assert "first twelve months" in load(table[4000:14000], stamp="start").repairs[0]
    assert "rows of 2019" in load(table[:8761], stamp="start").repairs[0]


def test_order_repeats_jitter_and_sensor_offsets_do_not_matter(sky, load):
    table = sky.table()
    table["time"] += pd.to_timedelta(np.random.default_rng(0).integers(-3, 4, 8760), unit="s")
    table["ghi"] = table.ghi.mask(table.ghi == 0, -2)
    year = load(pd.concat([table, table[100:110]])[::-1], stamp="end")
    sky.assert_is(year, exactly=True)
    assert "Rows that repeat another were left out: 10." in year.repairs


@pytest.mark.parametrize("code", [-999, -9999, 9999, 999, "n/a", ""])
def test_no_missing_code_is_read_as_light(sky, load, code):
    table = sky.table()[["time", "ghi", "air"]].astype({"ghi": object})
    table.loc[[0, 4020], "ghi"] = code
    sky.assert_is(year := load(table), parts=["ghi"])
    assert year.ghi_w_m2[[0, 4020]] == pytest.approx(sky.hourly.ghi[[0, 4020]], rel=0.03)


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        (lambda t: t, {"timezone": None}, "does not state its timezone"),
        (lambda t: t[::3], {}, "a row every 180 minutes"),
        (lambda t: t[::730], {}, "weather synth"),
        (lambda t: t.drop(columns="air"), {}, "air temperature"),
        (lambda t: t.assign(GHI=t.ghi), {}, "both 'ghi' and 'GHI'"),
        (lambda t: t.rename(columns={"ghi": "GHI (lm/m2)"}), {}, "unit 'lm/m2'"),
        (lambda t: t.rename(columns={"air": "Temperature (module)"}), {}, "no column of air"),
        (lambda t: t[["time", "air"]].assign(**{"Irradiance (tilted 40°)": t.ghi}), {}, "no column of global"),
        (lambda t: t[["time", "air"]].assign(**{"GHI (clear sky) [W/m²]": t.ghi}), {}, "no column of global"),
        (lambda t: t[["time", "air"]].assign(**{"G(i)": t.ghi}), {}, "no column of global"),
        (lambda t: t.assign(air=t.air * 1.8 + 32), {"max_gap_hours": 24}, "above 70 °C .* another unit"),
        (lambda t: t.assign(ghi=t.ghi * 3.6), {}, "above 2000 W/m² .* another unit"),
        (lambda t: t, {"columns": {"temperature": "air"}}, "columns has 'temperature'"),
        (lambda t: t[:100].drop(columns="time"), {}, "no column of dates"),
        (lambda t: t[:100].assign(time=t.time.dt.strftime("%d/%m/%Y %H:%M")), {}, "day or the month first"),
        (
            lambda t: t.assign(time=t.time.mask(t.index == 9, pd.Timestamp("2019-01-01 10:20"))),
            {},
            "10:20 falls between",
        ),
        (lambda t: t.drop(range(3000, 3100)), {}, "100 hours on end, from 6 May"),
    ],
)
def test_what_cannot_be_known_is_asked(sky, load, change, options, message):
    with pytest.raises(InputError, match=message):
        load(change(sky.table()), **options)


@pytest.mark.parametrize("site", ["chicago", "phoenix", "miami"])
def test_ghi_alone_gives_nearly_the_real_light_on_a_tilted_plane(site, incident_kwh_m2):
    real = load_weather(site)
    frame = pd.DataFrame({"ghi": real.ghi_w_m2, "air": real.air_c})
    split = load_weather(
        frame, latitude=real.site.latitude, longitude=real.site.longitude, timezone=real.site.timezone_h
    )
    assert incident_kwh_m2(split) == pytest.approx(incident_kwh_m2(real), rel=0.015)
    assert split.warnings == ()
