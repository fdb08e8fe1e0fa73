"""The paper's P_k over numbers, for all k at once, from the powers of F = Id + H."""
