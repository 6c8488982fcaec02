"""Cases that both engines ran. Their plain difference is expected, and is never called a disagreement."""

from cosim.plots.parity import parity_figure
from cosim.report.answer import VERDICT_LABEL, plain_difference
from cosim.report.database.reading import MOST_DOTS, PAIRS, Database
from cosim.report.database.stored_runs import Reconciled
from cosim.report.document import Plot, Plots, Section, Text, Tile
from cosim.report.wording import YIELD_UNIT, counted


def _difference(database: Database, pairs: int) -> str:
    low, high = database.frame(f"SELECT min(change_pct), max(change_pct) FROM {PAIRS}").fillna(0).iloc[0]
    return (
        f"In the {counted(pairs, 'case')} that both engines ran, {plain_difference(low, high)}. "
        "A difference is expected, since EnergyPlus treats some physics in its own way."
    )


def unjudged_verdict(database: Database, reconciled: Reconciled) -> tuple[Tile, list[Text]]:
    """For a database in which no pair could be reconciled."""
    if not reconciled.pairs:
        text = "No case has a usable run of both the native model and EnergyPlus, so the engines were not compared."
        return Tile(VERDICT_LABEL, "Not compared", "no case has both engines' runs"), [Text(text)]
    if reconciled.outdated:
        lack = "the native model has changed since these runs were made"
    else:
        lack = "that needs EnergyPlus's hourly results, which were not kept"
    text = f"{_difference(database, reconciled.pairs)} Whether that explains all of it was not checked: {lack}."
    return Tile(VERDICT_LABEL, "Not judged", f"{counted(reconciled.pairs, 'case')} run in both"), [Text(text)]


def pairs_section(database: Database, pairs: int) -> Section:
    yields = database.frame(f"SELECT native, energyplus FROM {PAIRS} ORDER BY case_id LIMIT {MOST_DOTS}")
    ours, theirs = {"native": yields["native"].to_numpy()}, yields["energyplus"].to_numpy()
    which = "each case" if len(yields) == pairs else f"each of {len(yields):,} cases, picked at random"
    caption = f"A dot for {which}. Each engine uses its own conventions here."
    plot = Plot("parity_yield", parity_figure("Yield in both engines", f"{YIELD_UNIT} a year", ours, theirs), caption)
    return Section("Cases run in both engines", [Text(_difference(database, pairs)), Plots([plot])])
