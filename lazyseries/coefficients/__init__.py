"""The coefficients that the paper does not need, each with its kernel."""
