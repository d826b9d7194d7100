"""The search for a small program that breaks one of the theorems. `imp_fp.laws` offers it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from random import Random
from tempfile import TemporaryDirectory

try:
    from hypothesis import HealthCheck, Phase, configuration, find, settings
    from hypothesis import strategies as st
    from hypothesis.errors import NoSuchExample
except ImportError as error:
    raise ImportError(
        "the laws need Hypothesis, which is imp-fp's extra `laws`: pip install hypothesis"
    ) from error

from imp_fp.core.config import Config
from imp_fp.core.store import Store
from imp_fp.core.terms import Term, nodes
from imp_fp.imp import IMP, Extended
from imp_fp.imp.courses import Course, semantics_in
from imp_fp.imp.language import imp
from imp_fp.imp.counterexamples import strategies, theorems
from imp_fp.imp.counterexamples.strategies import NAMES
from imp_fp.imp.sorts import Phrase
from imp_fp.imp.errors import raised_in
from imp_fp.imp.semantics import DEFAULT, Semantics
from imp_fp.imp.syntax import Aexp, Bexp, Com, Par


@dataclass(frozen=True)
class Law:
    """The result of testing one law.

    If the law is broken, `program` and `store` are a counterexample, and `message` explains it.
    """

    law: str
    ok: bool = True
    program: Term | None = None
    store: Store | None = None
    message: str = ""

    def __str__(self) -> str:
        start = "" if self.program is None else f" by `{self.program}` from {self.store}"
        return f"{self.law}: ok" if self.ok else f"{self.law}: broken{start}\n  {self.message}"


@dataclass(frozen=True)
class Laws:
    """The results of `check_laws`, one for each law."""

    laws: tuple[Law, ...]

    @property
    def ok(self) -> bool:
        """Whether no law was broken."""
        return all(law.ok for law in self.laws)

    def __str__(self) -> str:
        return "\n".join(map(str, self.laws))


def check_laws(
    language: Extended = IMP,
    semantics: Semantics | Course = DEFAULT,
    *,
    examples: int = 200,
    seed: int = 0,
) -> Laws:
    """Test a language's rules on random programs, and return the result for each law.

    The laws are `progress`, `big_iff_small`, `styles_agree`, `print_then_parse` and `drawings`.
    `examples` is the number of programs for each. The same `seed` gives the same programs.

    >>> from imp_fp.laws import check_laws
    >>> from imp_fp import extend
    >>> print(check_laws(extend("repeat"), examples=5).laws[0])
    progress: ok
    """
    semantics = semantics_in(semantics)
    tried = (_tried(name, language, semantics, examples, seed) for name in theorems.TESTS)
    with _no_folder_left():
        return Laws((*tried, _drawings(language, semantics)))


@contextmanager
def _no_folder_left() -> Iterator[None]:
    """Hypothesis would keep its caches in a `.hypothesis` folder, wherever it is run."""
    usual = vars(configuration).get("__hypothesis_home_directory")
    with TemporaryDirectory() as folder:
        configuration.set_hypothesis_home_dir(folder)
        try:
            yield
        finally:
            configuration.set_hypothesis_home_dir(usual)


def commands(
    language: Extended = IMP,
    *,
    par: bool = False,
    names: Sequence[str] = NAMES,
    naturals: bool = False,
) -> st.SearchStrategy[Com]:
    """Return a Hypothesis strategy for commands over the variables `names`.

    They use the language's constructs, and with `par` also `‖`. With `naturals`, no numeral is
    negative.

    >>> from imp_fp.laws import commands
    >>> from hypothesis import find
    >>> print(find(commands(), lambda c: c.size == 1 and str(c) == "skip"))
    skip
    """
    more = [*_constructs(language), *[Par] * (2 * par)]
    return strategies.terms("c", more, names, naturals, 3)  # type: ignore[return-value]  # by its sort


def aexps(
    language: Extended = IMP, *, names: Sequence[str] = NAMES, naturals: bool = False
) -> st.SearchStrategy[Aexp]:
    """Return a Hypothesis strategy for arithmetic expressions, as `commands` does for commands.

    >>> from imp_fp.laws import aexps
    >>> from hypothesis import find
    >>> print(find(aexps(names=["k"]), lambda a: str(a).isalpha()))
    k
    """
    return strategies.terms("a", _constructs(language), names, naturals, 2)  # type: ignore[return-value]  # by its sort


def bexps(
    language: Extended = IMP, *, names: Sequence[str] = NAMES, naturals: bool = False
) -> st.SearchStrategy[Bexp]:
    """Return a Hypothesis strategy for conditions, as `commands` does for commands.

    >>> from imp_fp.laws import bexps
    >>> from hypothesis import find
    >>> print(find(bexps(), lambda b: b.size == 1))
    true
    """
    return strategies.terms("b", _constructs(language), names, naturals, 2)  # type: ignore[return-value]  # by its sort


def stores(*, names: Sequence[str] = NAMES, naturals: bool = False) -> st.SearchStrategy[Store]:
    """Return a Hypothesis strategy for stores with small values for the variables `names`.

    >>> from imp_fp.laws import stores
    >>> from hypothesis import find
    >>> print(find(stores(names=["x"]), lambda σ: σ.get("x", 0) > 0))
    {x ↦ 1}
    """
    return strategies.stores(names, naturals)


def semantics() -> st.SearchStrategy[Semantics]:
    """Return a Hypothesis strategy for any combination of the settings.

    >>> from imp_fp.laws import semantics
    >>> from hypothesis import find
    >>> find(semantics(), lambda s: not s.ends_in_skip).end
    HALT
    """
    return st.sampled_from(Semantics.all())


def _constructs(language: Extended) -> list[type[Phrase]]:
    """Those of a small extension stand several times, so that most programs have one."""
    own = [cls for e in language.extensions for cls in e.takes if cls.notation is not None]
    return own * max(4 // max(len(own), 1), 1)


def _tried(name: str, language: Extended, semantics: Semantics, examples: int, seed: int) -> Law:
    files = [file for extension in language.extensions for file in extension.files()]

    def problem(start: Config) -> str:
        try:
            return theorems.TESTS[name](imp(language._extensions), semantics, start)
        except Exception as error:
            return str(raised_in(error, files) or f"{type(error).__name__}: {error}")

    naturals, own = semantics.numbers == "naturals", _constructs(language)
    programs = commands(language, par=name != "styles_agree", naturals=naturals)
    programs = strategies.terms("c", own * 4, NAMES, naturals, 1) | programs  # type: ignore[assignment]  # by its sort
    starts: st.SearchStrategy[Config] = st.builds(Config, programs, stores(naturals=naturals))
    seeded = settings(
        max_examples=examples,
        database=None,
        derandomize=False,
        deadline=None,
        phases=[Phase.generate, Phase.shrink],
        suppress_health_check=list(HealthCheck),
    )
    try:
        start = find(
            starts, lambda start: bool(problem(start)), settings=seeded, random=Random(seed)
        )
    except NoSuchExample:
        return Law(name)
    while (less := next(filter(problem, _simpler(start)), None)) is not None:
        start = less
    return Law(name, False, start.term, start.store, problem(start))


def _simpler(start: Config) -> Iterator[Config]:
    yield from (Config(term, start.store) for term in theorems.smaller(start.term))
    used = {getattr(part, "x", None) for part in nodes(start.term)}
    for x in sorted(start.store, key=lambda x: x in used):
        yield Config(start.term, {y: v for y, v in start.store.items() if y != x})


def _drawings(language: Extended, semantics: Semantics) -> Law:
    try:
        found = next(theorems.false_drawings(imp(language._extensions), semantics), None)
    except Exception as error:
        files = [file for extension in language.extensions for file in extension.files()]
        return Law("drawings", False, message=str(raised_in(error, files) or error))
    if found is None:
        return Law("drawings")
    message = f"{found.rule.where}: {found.rule.name}: {found.message}"
    if isinstance(found.start, Config):
        return Law("drawings", False, found.start.term, found.start.store, message)
    return Law("drawings", False, message=message)
