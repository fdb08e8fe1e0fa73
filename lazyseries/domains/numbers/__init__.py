"""Exact numbers, and the rings whose elements are such: QQ, ZZ and the residues."""
