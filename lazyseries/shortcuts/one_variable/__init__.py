"""Series in one variable over numbers, where a run of components is one long integer."""
