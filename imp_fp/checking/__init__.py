"""Marking written traces and derivations, by the same rules as `step`.

lines → sides, abbreviations → work: the text, taken apart
traces → steps, and outlines → derivations: its claims, judged by the `Rules` of one semantics
marking: the whole report
"""
