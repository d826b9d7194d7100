"""Marking written traces and derivations, by the same rules as `step`.

forms/      a file as a neutral picture of lines and trees; it knows no language
reading/    that picture as work: runs, trees and side conditions; it knows no rule
the rest    the judge of what the work claims; it knows no notation
"""
