"""Dense components in two or three variables, multiplied by their values modulo small primes."""
