"""Marking written traces and derivations, by the same rules as `step`. It has four stages.

    page/        a file becomes what a reader would see. Nothing after it knows the format.
    formulas/    the formulas on that page are found. The rest is words.
    claims/      names get their values, and formulas become runs, trees and side conditions.
    verdicts/    each claim is right, a finding, or not checked.

For a language of the user's, by_grammar/ takes the place of formulas/ and claims/.
marking.py runs the stages in turn. spellings.py lists the ways to write an arrow or a store.
"""
