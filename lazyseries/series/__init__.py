"""The public `Series`: operators, coercion, functions, and checks of what users hand in."""
