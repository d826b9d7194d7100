r"""The package mathpartir: \inferrule*[right=name]{premises}{conclusion}."""

import re
from dataclasses import replace
from typing import Final

from imp_fp.checking.forms.macros import Stream, source
from imp_fp.checking.forms.page import Command, Page
from imp_fp.checking.forms.picture import Tree

_OPTION: Final = re.compile(
    r"(?i)(?:^|,)\s*(left|right|lab|before|vdots|width|narrower|sep|[a-z]*skip|rightstyle|leftstyle)\s*="
)


def _rule(page: Page, rest: Stream, at: int) -> bool:
    rest.take("*")
    options = page.line(rest.optional() or [], at)
    first, *others = _OPTION.split(options.text)
    names = [
        first,
        *(
            v
            for key, v in zip(others[::2], others[1::2], strict=True)
            if key.lower() in ("left", "right", "lab")
        ),
    ]
    premises, conclusion = page.premises(rest.argument()), page.line(rest.argument(), at)
    page.tree(Tree(conclusion, premises, [replace(options, text=name.strip()) for name in names]))
    return True


def _infer(page: Page, rest: Stream, at: int) -> bool:
    """proof.sty has this name too, and there the conclusion comes first."""
    start, starred = rest.mark(), rest.take("*")
    rest.optional()
    first, second = source(rest.argument()).strip(), source(rest.argument()).strip()
    rest.back_to(start)
    has_premises = not first or re.search(r"\\\\|\\infer|\\and\b", first)
    return bool(has_premises or (starred and second and "\\infer" not in second)) and _rule(
        page, rest, at
    )


COMMANDS: Final[dict[str, Command]] = {
    "\\inferrule": _rule,
    "\\inference": _rule,
    "\\infer": _infer,
}
