"""The command line: its commands, and the exit status of each kind of failure."""

import importlib
import io
import pkgutil
import sys

import typer

from cosim.cli import commands
from cosim.cli.output import complain
from cosim.errors import CosimError, EngineError

EXIT_BAD_INPUT = 2
EXIT_ENGINE_FAILED = 3

app = typer.Typer(
    help="Solar water heating design: a fast native model and real EnergyPlus on the same inputs.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)


@app.callback()
def _root() -> None:
    pass


for _module in pkgutil.iter_modules(commands.__path__):
    importlib.import_module(f"{commands.__name__}.{_module.name}").register(app)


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
