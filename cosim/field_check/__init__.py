"""The collector model against the measurements of a real field."""
