r"""The package proof.sty: \infer[name]{conclusion}{premise & premise}."""

from typing import Final

from imp_fp.checking.forms.macros import Stream
from imp_fp.checking.forms.page import Command, Page
from imp_fp.checking.forms.picture import Tree


def _infer(page: Page, rest: Stream, at: int) -> bool:
    rest.take("*") or rest.take("=")
    label, conclusion = page.line(rest.optional() or [], at), page.line(rest.argument(), at)
    page.tree(Tree(conclusion, page.premises(rest.argument()), [label]))
    return True


COMMANDS: Final[dict[str, Command]] = {"\\infer": _infer, "\\deduce": _infer}
