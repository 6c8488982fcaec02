"""The parts of a report that come from a database."""
