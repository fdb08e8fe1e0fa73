"""The inverse of a map: `pascal.py` is the paper, and `fixed_point.py` is the default."""
