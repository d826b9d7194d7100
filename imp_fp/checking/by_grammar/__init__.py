"""Written work in a language that brings its own parser, whose terms may hold `=`, `.` or `->`.

It takes the place of formulas/ and claims/. No term is cut at a sign: a stretch of the page is a
formula if the language's parser reads it.

    texts.py      the rows of a page as plain text, and the labels at their ends
    formulas.py   what a language makes of one stretch of text
    lines.py      a row as a chain of steps, a judgement, a side condition, or words
    reading.py    those as runs and trees
    instances.py  whether a node is an instance of a rule of a rules file
    answers.py    rules that a student has written
"""
