"""A map as a paper or an algebra system writes it.

`source` finds the text's dialect, `scanner` cuts it into tokens, and `lines` into lines.
`arithmetic`, `call_spellings` and `typeset` rewrite what is not ordinary infix, and `integers`
refuses what a program would round. `statements` is the grammar, `programs` follows assignments and
functions, and `roles` says what the statements come to.
"""
