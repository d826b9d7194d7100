"""IMP, the language of the lectures. Its public names are those of `imp_fp` itself.

syntax  semantics  small_step/  big_step/  denotation     what is on the slides
extensions/                                               one file a construct
door/                                                     how those join the lectures' rules
text/                                                     reading and printing, by the notations
staging/                                                  an accelerator that nobody need read
"""

from imp_fp.imp.text import printer as printer  # gives the terms their `str`
