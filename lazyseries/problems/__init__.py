"""Problems as people pose them: formulas in, and the ring chosen for them."""
