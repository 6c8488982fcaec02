"""Figures, made with matplotlib's object API: no pyplot and no global state."""
