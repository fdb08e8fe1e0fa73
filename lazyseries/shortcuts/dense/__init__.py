"""The inverse and the composition of dense maps, by Horner's tree on matrix products."""
