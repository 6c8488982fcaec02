"""The systems and weather of stored runs, rebuilt from the database alone."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import pyarrow as pa
from duckdb import DuckDBPyConnection as Connection

from cosim.case import Case
from cosim.errors import InputError
from cosim.store.connection import reading
from cosim.store.keys import parse_case_ids
from native_model.schema import with_dotted_values
from native_model.system import System
from weather.year import SERIES, Site, WeatherYear


def _recipes(connection: Connection, path: str | Path, case_ids: Iterable[str]) -> dict[str, dict[str, Any]]:
    """For each case, what its latest run was made from."""
    ids = parse_case_ids(case_ids)
    connection.register("wanted", pa.table({"case_id": ids}))
    query = """SELECT case_id, setup_id, system, varied_keys, varied_values
        FROM runs SEMI JOIN wanted USING (case_id) JOIN setups USING (setup_id) ORDER BY run_id"""
    found = {row["case_id"]: row for row in pa.table(connection.sql(query)).to_pylist()}
    for missing in set(ids.tolist()) - set(found):
        raise InputError(f"{path} holds no run with case_id {missing:016x}.")
    return {f"{case_id:016x}": found[case_id] for case_id in ids.tolist()}


def _system(recipe: dict[str, Any]) -> System:
    varied = zip(recipe["varied_keys"], recipe["varied_values"], strict=True)
    values = {key: int(value) if value.is_integer() else value for key, value in varied}
    return System.from_tables(with_dotted_values(json.loads(recipe["system"]), values))


def _weather(connection: Connection, condition: str, value: str | int) -> WeatherYear | None:
    query = f"""SELECT w.*, site, weather_source, weather_repairs, weather_warnings
        FROM setups JOIN weathers w USING (weather_id) WHERE {condition} ORDER BY setups.rowid LIMIT 1"""
    for row in pa.table(connection.sql(query, params=[value])).to_pylist():
        return WeatherYear(
            Site(row["site"], row["latitude"], row["longitude"], row["timezone_h"], row["elevation_m"]),
            **{name: row[name] for name in SERIES},
            source=row["weather_source"],
            repairs=tuple(row["weather_repairs"].splitlines()),
            warnings=tuple(row["weather_warnings"].splitlines()),
        )
    return None


def read_systems(path: str | Path, case_ids: Iterable[str]) -> dict[str, System]:
    """The system of each case, by `case_id`. One that failed as invalid raises its reason again."""
    with reading(path) as connection:
        return {case_id: _system(recipe) for case_id, recipe in _recipes(connection, path, case_ids).items()}


def read_weather(path: str | Path, weather_id: str) -> WeatherYear:
    """The year behind a value of the `weather_id` column."""
    with reading(path) as connection:
        weather = _weather(connection, "weather_id[:16] = ?", weather_id[:16])
    if weather is None:
        raise InputError(f"{path} holds no weather with weather_id {weather_id}.")
    return weather


def read_case(path: str | Path, case_id: str) -> Case:
    """The system and weather of a stored run, ready to be run or compared again."""
    with reading(path) as connection:
        (recipe,) = _recipes(connection, path, [case_id]).values()
        weather = _weather(connection, "setup_id = ?", recipe["setup_id"])
    assert weather is not None
    return Case(_system(recipe), weather)
