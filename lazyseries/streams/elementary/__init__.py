"""The functions of a stream."""
