r"""Trees as fractions: \frac{premises}{conclusion}, and \overline for an axiom."""

from typing import Final

from imp_fp.checking.forms.macros import Stream
from imp_fp.checking.forms.page import Command, Page
from imp_fp.checking.forms.picture import ARROW, PROBLEM, Tree


def _fraction(page: Page, rest: Stream, at: int) -> bool:
    rest.optional()
    above, below = page.premises(rest.argument()), page.line(rest.argument(), at)
    if (
        ARROW.search(below.text)
        or PROBLEM in below.text
        or "⟨" in below.text
        or any(t.barred or ARROW.search(t.conclusion.text) for t in above)
    ):
        page.tree(Tree(below, above))
    else:
        page.write(f"({' '.join(tree.conclusion.text for tree in above)}) / ({below.text})", at)
    return True


def _overline(page: Page, rest: Stream, at: int) -> bool:
    below = page.line(rest.argument(), at)
    if ARROW.search(below.text):
        page.tree(Tree(below))
    else:  # as over a numeral
        page.write(below.text, at)
    return True


COMMANDS: Final[dict[str, Command]] = {
    **dict.fromkeys(("\\frac", "\\dfrac", "\\cfrac", "\\tfrac"), _fraction),
    "\\overline": _overline,
}
