"""Substitution: into a recipe, through the tree of monomials, or by Horner's scheme."""
