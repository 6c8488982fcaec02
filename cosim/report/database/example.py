"""One stored run month by month, for a report that has no compared case to show."""

from cosim.report.database.reading import SOUND, Database
from cosim.report.database.stored_runs import stored_result
from cosim.report.document import Part, Section, Text
from cosim.report.energy import energy_parts, weeks_section
from cosim.report.inputs import values_of_varied
from cosim.store.provenance import read_case


def _middle_case_id(database: Database) -> str:
    """The case of median solar fraction, among those whose hours were kept if there are any."""
    query = f"""SELECT case_id FROM {SOUND} JOIN (SELECT run_id, has_hourly FROM runs) USING (run_id) WHERE engine = ?
        ORDER BY load_kwh > 0 DESC, has_hourly DESC,
            abs(solar_fraction - median(solar_fraction) FILTER (load_kwh > 0) OVER ()), case_id
        LIMIT 1"""
    return str(database.frame(query, database.main_engine)["case_id"].item())


def example_sections(database: Database) -> list[Section]:
    case_id = _middle_case_id(database)
    runs = database.frame(f"FROM {SOUND} WHERE case_id = ? ORDER BY engine != ?", case_id, database.main_engine)
    years = {str(run["engine"]): run for _, run in runs.iterrows()}
    months = {
        engine: database.frame("FROM monthly WHERE run_id = ? ORDER BY month", run["run_id"])
        for engine, run in years.items()
    }
    first = runs.iloc[0]
    parts: list[Part] = energy_parts(years, months)
    if is_one_of_many := database.counts[database.main_engine, "ok"] > 1:
        inputs = values_of_varied(database.inputs, database.inputs_of_run(int(first["run_id"])))
        site = database.site_names[first["weather_id"]]
        why = "because its solar fraction is near the middle of them all" if first["load_kwh"] > 0 else "as an example"
        text = f"This run, at {site}, is shown {why}."
        parts.insert(0, Text(f"{text} It has {inputs}." if inputs else text))
    sections = [Section("One run through the year" if is_one_of_many else "Energy through the year", parts)]

    case = read_case(database.path, case_id)
    results = [stored_result(database, run["run_id"], case) for run in years.values()]
    kept = [result for result in results if result is not None]
    return [*sections, weeks_section(kept)] if kept else sections
