"""Numbers in one variable, where a component is a number."""
