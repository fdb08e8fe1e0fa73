"""The paper's sum with other weights: the iterates of a map, its vector field, and flows."""
