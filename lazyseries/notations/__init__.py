"""A map as a paper or an algebra system writes it.

`source` finds the text's dialect, `notations` cuts it into tokens, and `lines` into lines.
`arithmetic`, `calls` and `typeset` rewrite what is not ordinary infix, and `integers` refuses
what a program would round. `statements` is the grammar, `programs` follows assignments and
functions, and `meaning` says what the statements come to.
"""
