"""What a stream is, the loop that runs the rules, and walks over recipes."""
