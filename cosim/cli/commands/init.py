"""`cosim init`: files to start from."""

from pathlib import Path
from typing import Annotated

import typer

from cosim.cli.options import ForceOption
from cosim.cli.output import say
from cosim.outputs import write_outputs

STARTER = Path(__file__).parents[2] / "starter"


def starter_files(folder: Path) -> dict[Path, str]:
    return {folder / name: (STARTER / name).read_text(encoding="utf-8") for name in ("case.toml", "study.toml")}


def init_command(
    folder: Annotated[Path, typer.Argument(metavar="[DIR]", help="Where to write them.")] = Path(),
    force: ForceOption = False,
) -> None:
    """Write a commented case.toml and study.toml."""
    contents = starter_files(folder)
    write_outputs(contents, force=force)
    case, study = contents
    say(f"Wrote {case} and {study}. Try: cosim compare {case}")


def register(app: typer.Typer) -> None:
    app.command("init")(init_command)
