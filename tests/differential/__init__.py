"""Random formulas, expanded by the library and compared with mpmath just beside the point."""
