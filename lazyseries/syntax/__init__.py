"""Formulas as text, in both directions. Nothing here knows what a series is."""
