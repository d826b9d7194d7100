"""An accelerator: loops as Python code. Nobody need read it, since nobody can tell that it ran.

translation.py writes the code, rounds.py takes whole rounds of a hot loop for `run_star` and
`eval_big`, and meanings.py whole programs for `denote`. The rules decide every ending.
"""

from typing import Final

from imp_fp.imp.constructs.for_loop import For
from imp_fp.imp.constructs.repeat import Repeat
from imp_fp.imp.syntax import While

LOOPS: Final = frozenset({While, Repeat, For})
