r"""The package ebproof: \hypo{premise}, and \infer2[name]{conclusion}."""

import re
from typing import Final

from imp_fp.checking.forms.macros import Stream, source
from imp_fp.checking.forms.page import Command, Page


def _hypo(page: Page, rest: Stream, at: int) -> bool:
    rest.optional()
    page.hypothesis(rest.argument(), at)
    return True


def _infer(page: Page, rest: Stream, at: int) -> bool:
    start = rest.mark()
    rest.optional()
    arity = source(rest.argument()).strip()
    if not re.fullmatch("[0-9]{1,4}", arity):
        rest.back_to(start)
        return False
    page.labels = [page.line(rest.optional() or [], at)]
    page.infer(int(arity), page.line(rest.argument(), at))
    return True


def _ellipsis(page: Page, rest: Stream, at: int) -> bool:
    rest.argument()
    page.infer(1, page.line(rest.argument(), at))
    return True


COMMANDS: Final[dict[str, Command]] = {
    **dict.fromkeys(("\\hypo", "\\Hypo"), _hypo),
    **dict.fromkeys(("\\infer", "\\Infer"), _infer),
    "\\ellipsis": _ellipsis,
}
