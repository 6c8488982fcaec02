"""The figures on which agreement is judged, beside their limits."""

from collections.abc import Mapping

from cosim.reconcile.agreement import MEANINGS
from cosim.reconcile.comparison import Comparison
from cosim.report.document import Cell, Table
from cosim.report.wording import exact, figure, sentence_case

_NO_LIMIT = "none"
_SHORT_HEADINGS = {
    "incident_bias_pct": "Annual sunlight\n%",
    "collected_bias_pct": "Annual collected\n%",
    "auxiliary_bias_pct_of_load": "Annual auxiliary\n% of load",
    "collected_hourly_cvrmse_pct": "Hourly collected\nCV(RMSE), %",
    "tank_rmse_k": "Hourly tank\nRMSE, K",
    "native_balance_pct": "Native balance\n%",
    "energyplus_balance_pct": "EnergyPlus balance\n%",
}


def failed_checks(comparison: Comparison) -> list[str]:
    return [name for name, limit in comparison.limits.items() if not abs(comparison.agreement[name]) <= limit]


def _found(comparison: Comparison, name: str) -> str:
    """Two decimals, or as many more as show which side of its limit the figure is on."""
    value, limit = comparison.agreement[name], comparison.limits.get(name, float("inf"))
    enough = (n for n in range(2, 9) if (round(abs(value), n) <= limit) == (abs(value) <= limit) and 10**-n <= limit)
    return figure(value, next(enough, 9))


def _limit(comparison: Comparison, name: str) -> str:
    return exact(comparison.limits[name]) if name in comparison.limits else _NO_LIMIT


def _outcome(comparison: Comparison, name: str) -> str | Cell:
    if name not in comparison.limits:
        return "not judged"
    return Cell("fails", "bad") if name in failed_checks(comparison) else Cell("passes", "good")


def checks_table(comparison: Comparison) -> Table:
    rows = [
        (
            sentence_case(MEANINGS[name]),
            _found(comparison, name),
            _limit(comparison, name),
            _outcome(comparison, name),
        )
        for name in comparison.agreement
    ]
    note = "A limit holds for either sign. An energy balance is what one engine's gains and losses fail to add up by."
    return Table("The matched run less EnergyPlus", ("Check", "Found", "Limit", "Result"), rows, note=note)


def checks_by_case_table(cases: Mapping[str, Comparison]) -> Table:
    """Limits have a row of their own where all the cases share them, and else follow each figure."""
    first = next(iter(cases.values()))
    share_limits = all(comparison.limits == first.limits for comparison in cases.values())

    def cell(comparison: Comparison, name: str) -> str | Cell:
        text = _found(comparison, name) + ("" if share_limits else f" ({_limit(comparison, name)})")
        return Cell(f"✗ {text}", "bad") if name in failed_checks(comparison) else text

    rows: list[list[str | Cell]] = [
        [
            label,
            Cell("yes", "good") if comparison.agrees else Cell("no", "bad"),
            *(cell(comparison, name) for name in first.agreement),
        ]
        for label, comparison in cases.items()
    ]
    if share_limits:
        rows.append(["Limit", "", *(_limit(first, name) for name in first.agreement)])
    note = ("" if share_limits else "Limits are in brackets. ") + "A limit holds for either sign."
    if any(comparison.limits.keys() != first.agreement.keys() for comparison in cases.values()):
        note += " A figure without a limit is shown, but not judged."
    headings = ("Site", "Agree", *(_SHORT_HEADINGS.get(name, MEANINGS[name]) for name in first.agreement))
    return Table("The matched run less EnergyPlus", headings, rows, totals=(len(cases),), note=note)
