"""What a sweep did."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property

import pandas as pd

_NUMBERS_AND_PATHS = re.compile(r"\S*[/\\]\S*|(?<![\w.])-?\d[\d.,]*(e[-+]?\d+)?")


@dataclass(frozen=True, eq=False)
class SweepSummary:
    """Each run of the study counts once, in `ran`, `reused` or `failed`. `flagged` are among the first two.

    `reasons` has a row for each kind of failure or flag: engine, status, runs, and the first such run's reason.
    """

    ran: int
    reused: int
    failed: int
    flagged: int
    reasons: pd.DataFrame = field(repr=False)
    warnings: tuple[str, ...]
    _read: Callable[[], pd.DataFrame] = field(repr=False)

    @cached_property
    def results(self) -> pd.DataFrame:
        """The study's rows of the `results` view, read when first asked for."""
        return self._read()


class Tally:
    """Counts failed and flagged runs. Reasons that differ only in their figures are one kind."""

    def __init__(self) -> None:
        self._counts: Counter[tuple[str, str, str]] = Counter()
        self._examples: dict[tuple[str, str, str], str] = {}

    def add(self, engine: str, status: str, reasons: Iterable[str]) -> None:
        for reason, count in Counter(reasons).items():
            kind = engine, status, _NUMBERS_AND_PATHS.sub("", reason)
            self._counts[kind] += count
            self._examples.setdefault(kind, reason)

    def count(self, status: str) -> int:
        return sum(count for kind, count in self._counts.items() if kind[1] == status)

    def table(self) -> pd.DataFrame:
        rows = [(*kind[:2], count, self._examples[kind]) for kind, count in self._counts.most_common()]
        return pd.DataFrame(rows, columns=["engine", "status", "runs", "reason"])
