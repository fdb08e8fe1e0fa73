"""Components over RR and CC."""
