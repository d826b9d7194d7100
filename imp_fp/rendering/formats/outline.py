"""One judgement a line, with its premises indented below it. The checker reads it back."""

from collections.abc import Iterator

from imp_fp.rendering.document import Document, Fit, Forest, Options


def fit(kind: str, options: Options) -> Fit:
    return Fit(ascii=options.ascii)


def write(document: Document, options: Options) -> Iterator[str]:
    assert isinstance(document.body, Forest)
    yield document.definitions + "\n" * bool(document.definitions)
    for _, root in document.body.trees:
        for tree, depth in root.walk():
            conditions = "".join(f"   # {condition}" for condition in tree.conditions)
            yield f"{'  ' * depth}{tree.conclusion}   by {tree.rule}{conditions}\n"
