"""Coefficient rings: the protocol; QQ, ZZ, residues and extensions."""
