"""The command line: its commands, and the exit status of each kind of failure."""

import importlib
import io
import sys
from typing import Annotated

import typer

from cosim.cli.output import complain, say
from cosim.errors import CosimError, EngineError

EXIT_BAD_INPUT = 2
EXIT_ENGINE_FAILED = 3

_COMMANDS = (
    *("demo", "init", "run", "compare", "idf", "weather", "sweep", "optimize", "export"),
    *("regress", "predict", "map", "size", "report", "reproduce"),
)
"""The modules of `cosim.cli.commands`, in the order of the help page. Each imports heavy libraries only when run."""

app = typer.Typer(
    help="Solar water heating design: a fast native model and real EnergyPlus on the same inputs.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        say(f"solar-cosim {version('solar-cosim')}")
        raise typer.Exit


@app.callback()
def _root(
    _: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the release.")] = False,
) -> None:
    pass


for _name in _COMMANDS:
    importlib.import_module(f"cosim.cli.commands.{_name}").register(app)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        # A redirected stream on Windows has a legacy code page that lacks m² and many site names.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        app(prog_name="cosim")
    except CosimError as error:
        complain(str(error))
        sys.exit(EXIT_ENGINE_FAILED if isinstance(error, EngineError) else EXIT_BAD_INPUT)
    except OSError as error:
        complain(f"{error.filename}: {error.strerror}" if error.filename else str(error))
        sys.exit(EXIT_BAD_INPUT)
