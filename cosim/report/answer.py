"""The opening of a report: solar fraction, yield and whether the engines agree, in plain words."""

from collections.abc import Mapping, Sequence

from cosim.reconcile.agreement import MEANINGS
from cosim.reconcile.comparison import Comparison
from cosim.reconcile.statistics import percent_of
from cosim.report.checks import failed_checks
from cosim.report.document import Part, Text, Tile, Tiles
from cosim.report.energy import Figures
from cosim.report.wording import NO_VALUE, amount, counted, listed, span

YIELD_UNIT = "kWh/m²"
NO_LOAD = "No hot water is drawn, so there is no solar fraction."


def percent(fraction: float) -> float:
    """For printing without decimals. Only a system that needs no auxiliary heat at all reads 100 %."""
    return 99.0 if 0.995 <= fraction < 1 - 1e-9 else 100 * fraction


def headline_tiles(fractions: Sequence[float], yields_kwh_m2: Sequence[float], verdict: Tile) -> Tiles:
    """`fractions` is empty where nothing has a load."""
    share = span(percent(min(fractions)), percent(max(fractions)), "%") if fractions else NO_VALUE
    return Tiles(
        [
            Tile("Solar fraction", share, "of the heat for hot water" if fractions else "no hot water is drawn"),
            Tile("Yield", span(min(yields_kwh_m2), max(yields_kwh_m2)), f"{YIELD_UNIT} of collector a year"),
            verdict,
        ]
    )


def one_year_lead(site: str, year: Figures) -> Text:
    collected = (
        f"The collectors gather {amount(year['collected_kwh'], 'kWh')} a year, "
        f"a yield of {amount(year['yield_kwh_m2'], YIELD_UNIT)}."
    )
    if year["load_kwh"] <= 0:
        return Text(f"{NO_LOAD} {collected}", "lead")
    return Text(
        f"At {site}, the sun supplies {amount(percent(year['solar_fraction']), '%')} of the "
        f"{amount(year['load_kwh'], 'kWh')} that hot water needs in a year, and the auxiliary heater adds "
        f"{amount(year['auxiliary_kwh'], 'kWh')}. {collected}",
        "lead",
    )


def _many_years_lead(years: Mapping[str, Figures]) -> Text:
    yields = [year["yield_kwh_m2"] for year in years.values()]
    collected = f"The collectors yield {span(min(yields), max(yields), YIELD_UNIT)} a year."
    shares = {name: year["solar_fraction"] for name, year in years.items() if year["load_kwh"] > 0}
    if not shares:
        return Text(f"{NO_LOAD} {collected}", "lead")
    worst, best = min(shares, key=shares.__getitem__), max(shares, key=shares.__getitem__)
    low, high = amount(percent(shares[worst]), "%"), amount(percent(shares[best]), "%")
    share = low if low == high else f"from {low} ({worst}) to {high} ({best})"
    return Text(
        f"In the {len(years):,} cases compared, the sun supplies {share} of the heat for hot water. {collected}", "lead"
    )


def verdict_tile(cases: Mapping[str, Comparison]) -> Tile:
    failing = sum(not comparison.agrees for comparison in cases.values())
    label = "Native model and EnergyPlus"
    if len(cases) > 1:
        among = f"in {failing:,} of {len(cases):,} cases" if failing else f"in all {len(cases):,} cases checked"
    else:
        (only,) = cases.values()
        checks = counted(len(only.limits), "check")
        among = f"in {len(failed_checks(only))} of {checks}" if failing else f"in all {checks}"
    return Tile(label, "Disagree", among, "bad") if failing else Tile(label, "Agree", among, "good")


def plain_difference(lowest_pct: float, highest_pct: float) -> str:
    """EnergyPlus's collected heat against the native model's, as in '3.1 to 6.0 % less heat'."""
    if lowest_pct < 0 < highest_pct:
        return f"from {amount(-lowest_pct, '%', 1)} less to {amount(highest_pct, '%', 1)} more heat"
    nearest, furthest = sorted((abs(lowest_pct), abs(highest_pct)))
    return f"{span(nearest, furthest, '%', 1)} {'more' if highest_pct > 0 else 'less'} heat"


def verdict_texts(cases: Mapping[str, Comparison]) -> list[Text]:
    comparisons = list(cases.values())
    pairs = [(c.native.annual["collected_kwh"], c.energyplus.annual["collected_kwh"]) for c in comparisons]
    changes = [percent_of(theirs - ours, ours) for ours, theirs in pairs]
    collects = f"EnergyPlus collects {plain_difference(min(changes), max(changes))} than the native model"
    if failing := {name: failed_checks(c) for name, c in cases.items() if not c.agrees}:
        checks = "; ".join(dict.fromkeys(MEANINGS[name] for names in failing.values() for name in names))
        message = (
            f"The engines disagree at {listed(failing)}. With EnergyPlus's conventions switched on, the native model "
            f"should give EnergyPlus's result, but these checks are outside their limits: {checks}. "
            "Find the cause before relying on these figures."
        )
        return [Text(message, "caution"), Text(f"{collects}.")]
    left = amount(max(*(abs(c.agreement["collected_bias_pct"]) for c in comparisons), 0.01), "%", 2)
    message = (
        f"The engines agree. {collects}, since it treats some physics in its own way. With those conventions "
        f"switched on, the native model comes within {left} of EnergyPlus's annual collected heat."
    )
    if unjudged := {name for c in comparisons for name in c.agreement if name not in c.limits}:
        message += f" Shown but not judged, for want of a limit: {counted(len(unjudged), 'figure')}."
    return [Text(message)]


def comparisons_answer(cases: Mapping[str, Comparison]) -> list[Part]:
    years = {name: comparison.native.annual for name, comparison in cases.items()}
    fractions = [year["solar_fraction"] for year in years.values() if year["load_kwh"] > 0]
    return [
        one_year_lead(*next(iter(years.items()))) if len(cases) == 1 else _many_years_lead(years),
        headline_tiles(fractions, [year["yield_kwh_m2"] for year in years.values()], verdict_tile(cases)),
        Text(
            "These figures are the native model's. As a check, the same system and weather were also run through "
            "EnergyPlus, the US Department of Energy's building simulator."
        ),
        *verdict_texts(cases),
    ]
