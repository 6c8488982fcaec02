"""Regressions on stored runs or on any table, with their error at sites that the fit never saw."""
