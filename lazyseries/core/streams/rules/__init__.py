"""One plain rule for each operation."""
