"""Opening the file: only ours, only a format that we know, one writer at a time."""

import os
import threading
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import duckdb
from duckdb import DuckDBPyConnection as Connection

from cosim.errors import InputError
from cosim.store import schema

_SETTINGS: dict[str, str | bool | int | float | list[str]] = {"autoinstall_known_extensions": False}
_WRITER_SETTINGS = _SETTINGS | {
    "storage_compatibility_version": "v1.2.0",  # so that a colleague's older DuckDB opens the file
    "memory_limit": "300MB",  # else DuckDB keeps all that was written in memory
}

_being_written: set[Path] = set()
"""Files that this process writes. It must not open them otherwise: closing any handle drops a POSIX lock."""
_registry_lock = threading.Lock()


def is_database(path: str | Path) -> bool:
    """Whether the file is a DuckDB database, by its content. Reading it then says whether it is one of ours."""
    path = Path(path)
    if not path.is_file():
        return False
    if path.resolve() in _being_written:
        return True
    with path.open("rb") as file:
        return file.read(12)[8:] == b"DUCK"


def _in_use(path: Path) -> InputError:
    return InputError(
        f"{path} is in use by another sweep or program, and was left untouched. "
        "Wait until that has finished, close it, or choose another file."
    )


def _not_ours(path: Path) -> InputError:
    what = "a folder" if path.is_dir() else "not a results database of cosim, and was left untouched"
    return InputError(f"{path} is {what}. Give a file that `cosim sweep` wrote or, to write one, a new name.")


@contextmanager
def _our_errors(path: Path, failure: str) -> Iterator[None]:
    try:
        yield
    except (duckdb.Error, RuntimeError) as error:
        if isinstance(error.__cause__ or error.__context__, KeyboardInterrupt) or "Query interrupted" in str(error):
            raise KeyboardInterrupt from None
        if not isinstance(error, duckdb.Error):
            raise
        locked = any(sign in str(error) for sign in ("Could not set lock", "already open", "used by another process"))
        if locked or "different configuration" in str(error):
            raise _in_use(path) from None
        raise InputError(f"{path} {failure}: {str(error).splitlines()[0]}") from error


def _check_format(connection: Connection, path: Path) -> None:
    try:
        version = connection.execute("SELECT max(version)::INTEGER FROM cosim_format").fetchall()[0][0]
    except (duckdb.CatalogException, duckdb.BinderException, duckdb.ConversionException):
        version = None
    if version is None:
        raise _not_ours(path)
    if version > schema.FORMAT_VERSION:
        raise InputError(
            f"{path} has format {version}, and this release knows formats up to {schema.FORMAT_VERSION}. "
            "It was left untouched. Upgrade solar-cosim, or choose another file."
        )


@contextmanager
def reading(path: str | Path) -> Iterator[Connection]:
    """A connection that cannot change the file."""
    path = Path(path)
    if not path.exists():
        raise InputError(f"{path} does not exist. `cosim sweep STUDY --db {path}` writes a results database.")
    if path.resolve() in _being_written:
        raise _in_use(path)
    if not is_database(path):
        raise _not_ours(path)
    with (
        _our_errors(path, "cannot be read"),
        duckdb.connect(path.resolve(), read_only=True, config=_SETTINGS) as connection,
    ):
        _check_format(connection, path)
        yield connection


def _create(path: Path) -> None:
    """Build an empty database beside `path` and put it in place whole, so that no crash leaves half of one."""
    path.parent.mkdir(parents=True, exist_ok=True)
    temporary = path.with_name(f".{uuid.uuid4().hex}.duckdb")
    try:
        with duckdb.connect(temporary, config=_WRITER_SETTINGS) as connection:
            connection.begin()
            schema.create(connection)
            connection.commit()
            connection.execute("CHECKPOINT")
        try:
            os.link(temporary, path)  # unlike a rename, this fails if another sweep got there first
        except OSError:
            if _holds_something(path):
                return
            temporary.replace(path)
        Path(f"{path}.wal").unlink(missing_ok=True)  # the log of a deleted database of the same name
    finally:
        temporary.unlink(missing_ok=True)
        Path(f"{temporary}.wal").unlink(missing_ok=True)


def _holds_something(path: Path) -> bool:
    return path.is_dir() or (path.exists() and path.stat().st_size > 0)


def check_extendable(path: Path) -> None:
    """Refuse a file that `writing` would refuse, before a long computation and without creating one."""
    if _holds_something(path):
        with reading(path):
            pass


@contextmanager
def writing(path: str | Path, *, threads: int = 1) -> Iterator[Connection]:
    """The only connection to the file, which is created if there is none."""
    path = Path(path)
    resolved = path.resolve()
    with _registry_lock:
        if not _holds_something(resolved):
            with _our_errors(path, "could not be created"):
                _create(resolved)
        # Opening a database for writing may change its bytes, so it is checked without that right first.
        with reading(path):
            _being_written.add(resolved)
    try:
        with (
            _our_errors(path, "could not be written. The runs stored so far are safe, and the same command resumes"),
            duckdb.connect(resolved, config=_WRITER_SETTINGS | {"threads": threads}) as connection,
        ):
            yield connection
    finally:
        _being_written.discard(resolved)
