"""RR and CC."""
