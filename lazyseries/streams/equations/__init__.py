"""Streams that solve something: inverses, the paper's sum, and definitions."""
