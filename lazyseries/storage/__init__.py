"""Pickles that later releases can open."""
