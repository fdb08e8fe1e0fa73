"""Streams without operands: constants, polynomials and the user's items."""
