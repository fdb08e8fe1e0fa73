"""Proofs about polynomial maps: Keller maps, Pascal finiteness and automorphisms."""
