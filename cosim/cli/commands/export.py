"""`cosim export`: the database as CSV or Parquet."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from cosim.cli.options import ForceOption, JsonOption
from cosim.cli.output import print_json, say


class Table(StrEnum):
    RESULTS = "results"
    MONTHLY = "monthly"
    HOURLY = "hourly"


def export_command(
    db: Annotated[Path, typer.Argument(metavar="DB", help="A results database.", show_default=False)],
    output: Annotated[Path, typer.Option("--output", "-o", help="A name ending in .csv or .parquet.")],
    table: Annotated[
        Table, typer.Option(help="A row for each run, month or hour.", case_sensitive=False)
    ] = Table.RESULTS,
    force: ForceOption = False,
    as_json: JsonOption = False,
) -> None:
    """Write a database's results as CSV or Parquet."""
    from cosim.store.exporting import export

    count = export(db, output, table=table.value, force=force)
    if as_json:
        print_json({"output": str(output), "rows": count})
    else:
        say(f"Wrote {count:,} rows to {output}")


def register(app: typer.Typer) -> None:
    app.command("export")(export_command)
