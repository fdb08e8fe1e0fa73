"""Memoized streams of components: the scheduler, and one rule for each operation."""
