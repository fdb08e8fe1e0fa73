"""Homogeneous components, their products, and polynomials. Nothing here is lazy."""
