"""Poles and roots: a series in one variable as a power of its coordinate times a stream."""
