"""Coefficient rings, and linear algebra over them."""
