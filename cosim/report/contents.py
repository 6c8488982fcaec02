"""Which sections a report has, given comparisons, a database or both."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from cosim.reconcile.comparison import Comparison
from cosim.report.answer import comparisons_answer
from cosim.report.appendix import Notes, comparison_notes
from cosim.report.database.equations import equation_sections
from cosim.report.database.example import example_sections
from cosim.report.database.faults import database_notes
from cosim.report.database.pairs import pairs_section
from cosim.report.database.reading import Database
from cosim.report.database.stored_runs import reconcile_pairs
from cosim.report.database.summary import database_answer, runs_section
from cosim.report.database.tilts import tilt_sections
from cosim.report.detail import detail_sections
from cosim.report.document import Document, Part, Section, Text
from cosim.report.inputs import inputs_among, system_facts
from cosim.report.overview import agreements_section, results_section
from cosim.report.setting import Place, setting_section
from cosim.report.wording import counted, distinct_names

Cases = Mapping[str, Comparison]


def _document(
    places: Mapping[str, Place], answer: Sequence[Part], sections: Sequence[Section], notes: Notes
) -> Document:
    where = next(iter(places)) if len(places) == 1 else counted(len(places), "site")
    return Document(f"Solar water heating at {where}", [*answer, *notes.notice()], [*sections, *notes.sections()])


def _places(cases: Cases) -> dict[str, Place]:
    years = {(c.site, c.native.weather.digest): c.native.weather for c in cases.values()}.values()
    return dict(zip(distinct_names([year.site.name for year in years]), map(Place.of, years), strict=True))


def _comparison_sections(cases: Cases) -> list[Section]:
    inputs = inputs_among(comparison.native for comparison in cases.values())
    setting = setting_section(inputs, _places(cases), "cases")
    overview = [results_section(cases), agreements_section(cases)] if len(cases) > 1 else []
    return [setting, *overview, *detail_sections(cases, inputs, named=len(cases) > 1)]


def _study_sections(database: Database) -> list[Section]:
    return [*tilt_sections(database), *equation_sections(database)] if database.count("ok") else []


def _added_sections(cases: Cases, database: Database) -> list[Section]:
    """A database beside comparisons may be of another system, which must then be described too."""
    sections = _study_sections(database)
    ours, stored = (
        system_facts({name: values for name, values in inputs.items() if name != "collector_tilt_deg"})
        for inputs in (inputs_among(c.native for c in cases.values()), database.inputs)
    )
    if not sections or ours == stored:
        return sections
    setting = setting_section(database.inputs, database.places, "runs")
    text = Text("The sections that follow come from further runs, whose inputs are not those of the cases above.")
    return [replace(setting, title="Further runs", parts=[text, *setting.parts]), *sections]


def comparisons_document(comparisons: Sequence[Comparison], database: Database | None) -> Document:
    cases = dict(zip(distinct_names([comparison.site for comparison in comparisons]), comparisons, strict=True))
    sections, notes = _comparison_sections(cases), comparison_notes(cases)
    if database is not None:
        sections += _added_sections(cases, database)
        notes |= database_notes(database)
    return _document(_places(cases), comparisons_answer(cases), sections, notes)


def database_document(database: Database) -> Document:
    notes = database_notes(database)
    if not database.count("ok"):
        answer = [Text("There are no results to report: every run failed or did not pass screening.", "lead")]
        return _document(database.places, answer, [], notes)

    reconciled = reconcile_pairs(database)
    cases = reconciled.cases
    notes |= Notes(warnings=reconciled.warnings)
    if 2 * len(cases) == database.count("ok"):  # nothing but those pairs, as after `cosim compare --db`
        sections = [*_comparison_sections(cases), *_study_sections(database)]
        return _document(database.places, comparisons_answer(cases), sections, notes)

    sections = [setting_section(database.inputs, database.places, "runs")]
    if database.counts[database.main_engine, "ok"] > 1:
        sections.append(runs_section(database))
    sections += _study_sections(database)
    if reconciled.pairs > max(len(cases), 1):
        sections.append(pairs_section(database, reconciled.pairs))
    if len(cases) > 1:
        sections.append(agreements_section(cases))
    sections += detail_sections(cases, database.inputs, named=True) if cases else example_sections(database)
    return _document(database.places, database_answer(database, reconciled), sections, notes)
