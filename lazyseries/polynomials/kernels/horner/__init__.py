"""The inverse of a dense map by Horner's tree on matrix products, in floats or modulo primes."""
