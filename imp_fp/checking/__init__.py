"""Marking written traces and derivations, by the same rules as `step`.

lines → sides, abbreviations → work: from text to what it claims
traces, derivations, on the `Rules` of one semantics: judging each claim
marking: the whole report
"""
