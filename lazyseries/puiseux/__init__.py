"""Poles and roots in one variable: a power of x times a power series in a root of x."""
