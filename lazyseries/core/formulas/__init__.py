"""Formulas: the tree, its parser and its printer, and the table of functions."""
