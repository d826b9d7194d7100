"""IMP, the language of the lectures. Its public names are those of `imp_fp` itself."""

from imp_fp.imp import printer as printer  # gives the terms their `str`
