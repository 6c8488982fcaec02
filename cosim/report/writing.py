"""The report as a file, and its plots as figures."""

import os
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from cosim.errors import InputError
from cosim.outputs import check_replaceable, write_outputs
from cosim.reconcile.comparison import Comparison
from cosim.report.contents import comparisons_document, database_document
from cosim.report.database.reading import Database
from cosim.report.document import Document, Plots
from cosim.report.page import page
from cosim.store.connection import reading

Source = Comparison | Iterable[Comparison] | str | Path


def _comparisons(source: object) -> list[Comparison]:
    given: list[Any] = list(source) if isinstance(source, Iterable) else [source]
    if not given:
        raise InputError("A report needs at least one comparison, and the list is empty.")
    for item in given:
        if not isinstance(item, Comparison):
            wrong = type(item if isinstance(source, list | tuple) else source).__name__
            raise InputError(
                f"A report takes what cosim.compare returns, a list of those, or a database's path, not a {wrong}."
            )
    return given


def _document(source: Source, database: str | Path | None) -> Document:
    if isinstance(source, str | os.PathLike):
        if database is not None:
            raise InputError("database= adds to a report of comparisons. A report of a database takes that one alone.")
        with reading(source) as connection:
            stored = Database(Path(source), connection)
            if not stored.counts:
                raise InputError(f"{source} holds no runs yet. `cosim sweep STUDY --db {source}` adds some.")
            return database_document(stored)
    comparisons = _comparisons(source)
    if database is None:
        return comparisons_document(comparisons, None)
    with reading(database) as connection:
        return comparisons_document(comparisons, Database(Path(database), connection))


def check_report_path(path: str | Path, *, force: bool = False) -> None:
    """Refuse a name that no browser would open as a page, or that holds a user's work."""
    if Path(path).suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{path}: the name of a report must end in .html. For a PDF, print it from a browser.")
    check_replaceable([Path(path)], force=force)


def write_report(
    source: Source,
    path: str | Path,
    *,
    database: str | Path | None = None,
    title: str | None = None,
    force: bool = False,
) -> Path:
    """Write one HTML file that needs no network, and return its path.

    `source` is a comparison, several, or the path of a database. Beside comparisons, `database` adds its tilt curves
    and regression tables. A file that was edited is replaced only with `force`.
    """
    check_report_path(path, force=force)
    document = _document(source, database)
    write_outputs({Path(path): page(replace(document, title=title or document.title))}, force=force)
    return Path(path)


def report_figures(source: Source, *, database: str | Path | None = None) -> dict[str, Figure]:
    """The plots of the report that `write_report` would write, by name.

    Where a report has several cases, a plot of one of them is named as in 'Chicago/summer_week'.
    """
    return {
        f"{section.subject}/{plot.name}" if section.subject else plot.name: plot.figure
        for section in _document(source, database).sections
        for part in section.parts
        if isinstance(part, Plots)
        for plot in part.plots
    }
