"""Components as FLINT's polynomials, with letters or with plain numbers."""
