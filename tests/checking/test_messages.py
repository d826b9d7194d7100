"""A message shows none of the marks by which a page is laid out."""

import json

import pytest

STEP = r"$\langle x := 1, \{\} \rangle \to \langle skip, \{x \mapsto 1\} \rangle$"


@pytest.mark.parametrize(
    ("more", "quoted"),
    [
        (r"$(\foo x)$", r"`(\foo…`"),
        (r"$\to \langle skip \frac{1 \to 1}{2 \to 2}, \{\} \rangle$", "[a tree]"),
    ],
)
def test_a_quoted_formula_has_no_marks(cli, more, quoted):
    done = cli("check", "-", "--format", "json", stdin=f"{STEP}\n\n{more}\n")
    (report,) = json.loads(done.out)["files"]
    said = [f["message"] for f in report["findings"]] + [u["reason"] for u in report["unchecked"]]
    assert quoted in " ".join(said) and " ".join(said).isprintable()
    assert "U+000" not in done.out
