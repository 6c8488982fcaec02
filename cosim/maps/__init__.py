"""Contour maps of a figure over the sites that have it."""
