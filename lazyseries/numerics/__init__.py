"""A truncated series as a function of floats, as source code, as decimals and as a picture."""
