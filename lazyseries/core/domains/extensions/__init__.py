"""Fields with the root of a polynomial adjoined."""
