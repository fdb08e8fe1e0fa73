"""Sums, products, quotients, roots and calculus."""
