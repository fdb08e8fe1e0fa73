"""Coefficients with letters in them, on FLINT's polynomials: parameters and constants."""
