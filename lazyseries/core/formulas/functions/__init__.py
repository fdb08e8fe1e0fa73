"""One record for each function, and all that the other layers know of it."""
