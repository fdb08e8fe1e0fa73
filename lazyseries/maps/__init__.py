"""The public `SeriesMap`, and the paper's bound and table for it."""
