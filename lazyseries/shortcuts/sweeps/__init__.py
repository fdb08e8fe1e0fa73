"""A long recipe over floats, with one degree of all its streams at once."""
