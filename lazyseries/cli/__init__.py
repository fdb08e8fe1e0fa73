"""The command line: arguments in, streams of text out."""
