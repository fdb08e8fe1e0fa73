"""A problem as a paper, an algebra system or a program writes it.

`document` takes a text through these steps. None of them changes the text.

    comments, dialects      which system it is from, and what is not read at all
    lexer                   its tokens, by the rows in `tables` and `calculus`
    numerals, names, prose  what the text as a whole shows of a token
    lines                   the tokens of each statement
    parser                  their syntax
    call_spellings,
    derivatives, sums       the same in our own functions and operators
    statements, programs,
    helpers                 labels, assignments, and functions that the text defines
    roles                   which statements are coordinates, and which names are variables
"""
