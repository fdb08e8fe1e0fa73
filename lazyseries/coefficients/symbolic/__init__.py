"""SymPy's domains and expressions."""
