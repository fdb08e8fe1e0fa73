"""Faster ways to the same components. `table.py` lists them all."""
