"""Series that are used first, and then defined or fixed by equations."""
