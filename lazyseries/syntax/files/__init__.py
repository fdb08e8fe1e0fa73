"""A map as a paper or an algebra system writes it.

`notations` cuts the text into tokens, and `lines` into lines. `typeset` and `calls` rewrite
what is not ordinary infix. `statements` is the grammar, and `meaning` says what the statements
come to.
"""
