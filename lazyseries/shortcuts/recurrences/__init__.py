"""Streams whose next component follows from the last few."""
