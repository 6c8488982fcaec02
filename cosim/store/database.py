"""Reading the database with pandas, and adding single results to it."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd
import pyarrow as pa

from cosim.errors import InputError
from cosim.store import keys
from cosim.store.connection import is_database, reading
from cosim.store.queries import View, ordered_query
from cosim.store.runs import ENGINES, Cases, Runs
from cosim.store.writer import open_writer
from native_model.result import Result
from native_model.system import System
from weather.year import SERIES, Site, WeatherYear

if TYPE_CHECKING:
    from cosim.case import Case

__all__ = ["is_database", "read_case", "read_hourly", "read_monthly", "read_results", "store_results"]


def read_view(path: str | Path, view: View, ids: keys.IdArray | None) -> pd.DataFrame:
    with reading(path) as connection:
        frame: pd.DataFrame = pa.table(connection.sql(ordered_query(connection, view, ids))).to_pandas()
    return frame


def _ids(case_ids: Iterable[str] | None) -> keys.IdArray | None:
    return None if case_ids is None else keys.parse_case_ids(case_ids)


def read_results(path: str | Path) -> pd.DataFrame:
    """One row for each case and engine, with its site, inputs, annual figures and provenance.

    Flagged and failed runs are among them: see `status`. Where several versions of an engine have run a case, only
    the latest run is.
    """
    return read_view(path, "results", None)


def read_monthly(path: str | Path, *, case_ids: Iterable[str] | None = None) -> pd.DataFrame:
    """Twelve rows for each run of `read_results` that did not fail, or for those of the given cases."""
    return read_view(path, "monthly", _ids(case_ids))


def read_hourly(path: str | Path, *, case_ids: Iterable[str] | None = None) -> pd.DataFrame:
    """8760 rows for each run whose hours were kept, or for those of the given cases."""
    return read_view(path, "hourly", _ids(case_ids))


def read_case(path: str | Path, case_id: str) -> "Case":
    """The system and weather of a stored run, rebuilt from the database alone."""
    from cosim.case import Case
    from native_model.schema import with_dotted_values

    query = """SELECT s.* EXCLUDE (weather_id), w.*, r.varied_values FROM runs r JOIN setups s USING (setup_id)
        JOIN weathers w USING (weather_id) WHERE r.case_id = ? ORDER BY r.run_id DESC LIMIT 1"""
    with reading(path) as connection:
        found = pa.table(connection.sql(query, params=keys.parse_case_ids([case_id]).tolist())).to_pylist()
    if not found:
        raise InputError(f"{path} holds no run with case_id {case_id}.")
    row = found[0]
    values = dict(zip(row["varied_keys"], row["varied_values"], strict=True))
    weather = WeatherYear(
        Site(row["site"], row["latitude"], row["longitude"], row["timezone_h"], row["elevation_m"]),
        **{name: row[name] for name in SERIES},
        source=row["weather_source"],
        repairs=tuple(row["weather_repairs"].splitlines()),
        warnings=tuple(row["weather_warnings"].splitlines()),
    )
    return Case(System.from_tables(with_dotted_values(json.loads(row["system"]), values)), weather)


def _case_of(result: Result) -> Cases:
    from native_model.batch import Batch

    if result.engine not in ENGINES:
        raise InputError(f"A result of '{result.engine}' cannot be stored; the engines are {' and '.join(ENGINES)}.")
    weather = result.weather
    inputs = Batch(result.system, {}).inputs(weather.site.latitude)
    ids = keys.case_ids(inputs, weather.digest, 1)
    return Cases(result.engine, result.engine_version, weather, result.system.to_tables(), {}, inputs, ids)


def store_results(path: str | Path, results: Iterable[Result], *, hourly: bool = False) -> None:
    """Screen results and add them to a database, which is created if need be. No run is stored twice."""
    cases = [(_case_of(result), result) for result in results]
    distinct = {(case.engine, int(case.ids[0])): (case, result) for case, result in cases}
    with open_writer(path) as writer:
        for case, result in distinct.values():
            if case.ids[0] in writer.finished(case.engine, case.engine_version, case.weather.digest, hourly=hourly):
                writer.reuse(case.engine, case.engine_version, case.ids)
            else:
                writer.add(Runs.of_result(case, result, hourly=hourly))
