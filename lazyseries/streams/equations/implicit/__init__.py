"""Series that equations determine: each new component is a symbol, until they fix its value."""
