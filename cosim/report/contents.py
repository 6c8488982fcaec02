"""Which sections a report has, given comparisons, a database or both."""

from collections.abc import Mapping, Sequence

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
from cosim.report.document import Document, Facts, Part, Section, Text
from cosim.report.inputs import Inputs, inputs_among, system_facts, system_in_brief, varied
from cosim.report.overview import agreements_section, checked_designs_section, results_section
from cosim.report.setting import Place, setting_section
from cosim.report.wording import counted, distinct_names

Cases = Mapping[str, Comparison]


def _document(
    places: Mapping[str, Place], inputs: Inputs, answer: Sequence[Part], sections: Sequence[Section], notes: Notes
) -> Document:
    where = next(iter(places)) if len(places) == 1 else counted(len(places), "site")
    return Document(
        title=f"Solar water heating at {where}",
        subtitle=system_in_brief(inputs) if inputs else "",
        answer=[*answer, *notes.notice()],
        sections=[*sections, *notes.sections()],
    )


def _study_sections(database: Database) -> list[Section]:
    return [*tilt_sections(database), *equation_sections(database)] if database.count("ok") else []


def _but_for_tilt(inputs: Inputs) -> Facts:
    return system_facts({name: values for name, values in inputs.items() if name != "collector_tilt_deg"})


def _added_sections(database: Database, inputs: Inputs) -> list[Section]:
    """A database beside comparisons may be of another system, which must then be described too."""
    sections = _study_sections(database)
    if not sections or _but_for_tilt(database.inputs) == _but_for_tilt(inputs):
        return sections
    text = Text("The next sections come from further runs, whose inputs are not all those of the cases above.")
    ranges = system_facts(database.inputs)
    return [Section("Further runs", [text, ranges]), *sections]


def _cases_document(cases: Cases, database: Database | None) -> Document:
    inputs = inputs_among(comparison.native for comparison in cases.values())
    years = {(c.site, c.native.weather.digest): c.native.weather for c in cases.values()}.values()
    places = dict(zip(distinct_names([year.site.name for year in years]), map(Place.of, years), strict=True))
    sections, notes = [setting_section(inputs, places, "cases")], comparison_notes(cases)
    if len(cases) > 1:
        sections += [results_section(cases, inputs), agreements_section(cases)]
    sections += detail_sections(cases, inputs, named=len(cases) > 1)
    if database is not None:
        sections += _added_sections(database, inputs)
        notes |= database_notes(database)
    return _document(places, inputs, comparisons_answer(cases), sections, notes)


def comparisons_document(comparisons: Sequence[Comparison], database: Database | None) -> Document:
    names = distinct_names([comparison.site for comparison in comparisons])
    return _cases_document(dict(zip(names, comparisons, strict=True)), database)


def database_document(database: Database) -> Document:
    if not database.count("ok"):
        answer = [Text("There are no results to report: every run failed or did not pass screening.", "lead")]
        return _document(database.places, {}, answer, [], database_notes(database))
    reconciled = reconcile_pairs(database)
    cases, inputs = reconciled.cases, database.inputs
    if 2 * len(cases) == database.count("ok"):  # nothing but those pairs, as after `cosim compare --db`
        return _cases_document(cases, database)

    sections = [setting_section(inputs, database.places, "runs")]
    if database.counts[database.main_engine, "ok"] > 1:
        sections.append(runs_section(database))
    sections += _study_sections(database)
    if reconciled.pairs > max(len(cases), 1):
        sections.append(pairs_section(database, reconciled.pairs))
    if len(cases) > 1:
        if varied(inputs):
            sections.append(checked_designs_section(cases, inputs))
        sections.append(agreements_section(cases))
    sections += detail_sections(cases, inputs, named=True) if cases else example_sections(database)
    notes = database_notes(database) | Notes(reconciled.warnings, versions=comparison_notes(cases).versions)
    return _document(database.places, inputs, database_answer(database, reconciled), sections, notes)
