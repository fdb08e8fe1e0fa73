"""Memoized streams of components, the loop that runs their rules, and walks over recipes."""
