"""One DuckDB file that holds both engines' runs, keyed by their content."""
