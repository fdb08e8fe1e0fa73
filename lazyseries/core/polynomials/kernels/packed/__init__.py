"""Numbers in several variables, packed into GMP integers."""
