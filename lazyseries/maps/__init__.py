"""Formal maps: the paper's sequence P_k, its bounds, and proofs about polynomial maps."""
