"""Rules files: a language written as the lecture writes it.

    nodes.py    the one class of terms
    reading/    from a file's lines to its grammar, and its rules as text
    parsing/    from a text to a term or a rule, by that grammar
    running/    from the rules to their derivations
    trying/     programs made up to try the rules: their laws, and where two sets differ
    built_in/   a built-in language, printed as a rules file

loading.py runs the first stages in turn, and gives a `Definition`. language.py hands that to the
tools, and functions.py to a user's program.
"""
