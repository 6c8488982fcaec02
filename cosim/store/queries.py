"""The rows of a view in a fixed order, whichever worker happened to finish first."""

from collections.abc import Mapping
from typing import Literal

import pyarrow as pa
from duckdb import DuckDBPyConnection as Connection

from cosim.store import schema
from cosim.store.keys import IdArray

View = Literal["results", "monthly", "hourly"]
_PERIODS = {"results": [], "monthly": ["v.month"], "hourly": ["v.hour_start"]}


def ordered_query(connection: Connection, view: View, ids: Mapping[str, IdArray] | None = None) -> str:
    """A query for the view, or for these cases of each engine, by site, engine, the inputs that differ, and time."""
    chosen = ""
    if ids is not None:
        parts = [pa.table({"engine": pa.repeat(engine, len(x)), "case_id": x}) for engine, x in ids.items()]
        connection.register("wanted", pa.concat_tables(parts))
        chosen = """WHERE run_id IN
            (SELECT run_id FROM runs JOIN setups USING (setup_id) SEMI JOIN wanted USING (engine, case_id))"""
    order = ", ".join(
        ["site", "weather_id", "engine DESC", *map(schema.quoted, _differing_inputs(connection)), "case_id"]
    )
    return f"""SELECT v.* FROM {view} v
        JOIN (SELECT run_id, row_number() OVER (ORDER BY {order}) AS place FROM results {chosen}) USING (run_id)
        ORDER BY {", ".join(["place", *_PERIODS[view]])}"""


def _differing_inputs(connection: Connection) -> list[str]:
    shared, varied = schema.input_columns(connection, "setups"), schema.input_columns(connection, "runs")
    tests = ", ".join(f"min({name}) != max({name})" for name in map(schema.quoted, shared))
    differs = connection.execute(f"SELECT {tests} FROM setups").fetchall()[0]
    return [name for name, differing in zip(shared, differs, strict=True) if differing or name in varied]
