r"""The package bussproofs: \AxiomC, \RightLabel, \UnaryInfC, \BinaryInfC, …"""

from functools import partial
from typing import Final

from imp_fp.checking.forms.macros import Stream
from imp_fp.checking.forms.page import Command, Page


def _axiom(page: Page, rest: Stream, at: int) -> bool:
    page.hypothesis(rest.argument(), at)
    return True


def _label(page: Page, rest: Stream, at: int) -> bool:
    page.labels.append(page.line(rest.argument(), at))
    return True


def _inference(premises: int, page: Page, rest: Stream, at: int) -> bool:
    page.infer(premises, page.line(rest.argument(), at))
    return True


def _display(page: Page, rest: Stream, at: int) -> bool:
    page.finish_trees()
    return True


_ARITIES: Final = (
    "UnaryInfC UIC",
    "BinaryInfC BIC",
    "TrinaryInfC TIC",
    "QuaternaryInfC",
    "QuinaryInfC",
)

COMMANDS: Final[dict[str, Command]] = {
    **dict.fromkeys(("\\AxiomC", "\\AXC"), _axiom),
    **dict.fromkeys(("\\RightLabel", "\\LeftLabel", "\\RL", "\\LL"), _label),
    **dict.fromkeys(("\\DisplayProof", "\\DP"), _display),
    **{
        f"\\{name}": partial(_inference, n)
        for n, row in enumerate(_ARITIES, 1)
        for name in row.split()
    },
}
