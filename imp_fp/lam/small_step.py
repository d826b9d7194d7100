"""The lambda calculus's small steps, M → M': four rules, and strategies that pick among them."""

from functools import partial
from typing import Final, Literal, TypeAlias

from returns.maybe import Maybe, Nothing

from imp_fp.core.config import TERMS, on_term
from imp_fp.core.misuse import wrong_second_argument
from imp_fp.core.compiling import Compiler
from imp_fp.core.small.driver import SmallStep, step_term
from imp_fp.core.small.rules import Rule, axiom, either, under
from imp_fp.lam.alpha import UpToAlpha
from imp_fp.lam.substitution import substitute
from imp_fp.lam.syntax import App, Expr, Lam, Var

Strategy: TypeAlias = Literal["normal", "applicative", "name", "value"]


def step(m: Expr, strategy: Strategy | None = "normal") -> Maybe[Expr]:
    """Take one β-step, by the rules that stand below this function in its file.

    `strategy` chooses the redex: "normal", "applicative", "name" or "value". `None` allows any
    redex. It returns `Nothing` if the strategy has no step.

    >>> from imp_fp.lam import parse, step
    >>> m = parse("(λx. y) ((λz. z) w)").unwrap()
    >>> step(m), step(m, "value")
    (<Some: y>, <Some: (λx. y) w>)
    """
    match strategy:
        case "normal":
            return step_term(normal, m)
        case "applicative":
            return step_term(applicative, m)
        case "name":
            return step_term(by_name, m)
        case "value":
            return step_term(by_value, m)
        case _:
            return relation(strategy).step(m)


# M and N are any terms. A strategy limits a rule to values V, to normal forms F, to neutral terms
# U, which are the normal forms that are no abstraction, or to any terms A that are no abstraction.
#
# V ::= x | λx. M  [strategy=value]
# F ::= U | λx. F  [strategy=normal|applicative]
# U ::= x | U F    [strategy=normal|applicative]
# A ::= x | M N    [strategy=normal]
#
# Normal order needs two sorts of context, since the one that is applied must be no abstraction.
#
# E ::= [ ] | λx. E | H N | U E  [strategy=normal]
# H ::= [ ] | H N | U E          [strategy=normal]


# ────────────────── Beta  [strategy=normal|name|full]
# (λx. M) N → M[N/x]
#
# ────────────────────── Beta  [strategy=applicative]
# (λx. F₁) F₂ → F₁[F₂/x]
#
# ────────────────── Beta  [strategy=value]
# (λx. M) V → M[V/x]
def beta(x: str, m: Expr, n: Expr) -> Maybe[Rule[Expr]]:
    return axiom("Beta", substitute(m, n, x))


#     M → M'
# ────────────── Lam  [strategy=normal|applicative|full]
# λx. M → λx. M'
def lam(x: str, m: Expr) -> Maybe[Rule[Expr]]:
    return under("Lam", m, lambda m_: Lam(x, m_))


#   M → M'
# ────────── AppL  [strategy=applicative|name|value|full]
# M N → M' N
#
#   A → M
# ───────── AppL  [strategy=normal]
# A N → M N
def app_l(m: Expr, n: Expr) -> Maybe[Rule[Expr]]:
    return under("AppL", m, lambda m_: App(m_, n))


#   N → N'
# ────────── AppR  [strategy=full]
# M N → M N'
#
#   N → N'
# ────────── AppR  [strategy=normal]
# U N → U N'
#
#   N → N'
# ────────── AppR  [strategy=applicative]
# F N → F N'
#
#   N → N'
# ────────── AppR  [strategy=value]
# V N → V N'
def app_r(m: Expr, n: Expr) -> Maybe[Rule[Expr]]:
    return under("AppR", n, lambda n_: App(m, n_))


def full(t: Expr) -> Maybe[Rule[Expr]]:
    """Any redex."""
    match t:
        case App(Lam(x, body) as m, n):
            return either(beta(x, body, n), app_l(m, n), app_r(m, n))
        case App(m, n) if not t.normal:
            return either(app_l(m, n), app_r(m, n))
        case Lam(x, m) if not t.normal:
            return lam(x, m)
        case _:
            return Nothing


def normal(t: Expr) -> Maybe[Rule[Expr]]:
    """The leftmost outermost redex."""
    match t:
        case App(Lam(x, m), n):
            return beta(x, m, n)
        case App(m, n) if not t.normal:
            return app_r(m, n) if m.normal else app_l(m, n)
        case Lam(x, m) if not t.normal:
            return lam(x, m)
        case _:
            return Nothing


def applicative(t: Expr) -> Maybe[Rule[Expr]]:
    """The leftmost innermost redex."""
    match t:
        case App(m, n) if not (m.normal and n.normal):
            return app_r(m, n) if m.normal else app_l(m, n)
        case App(Lam(x, m), n):
            return beta(x, m, n)
        case Lam(x, m) if not t.normal:
            return lam(x, m)
        case _:
            return Nothing


def by_name(t: Expr) -> Maybe[Rule[Expr]]:
    """Call by name: never under λ, and never in an argument."""
    match t:
        case App(Lam(x, m), n):
            return beta(x, m, n)
        case App(m, n):
            return app_l(m, n)
        case Var() | Lam():
            return Nothing


def by_value(t: Expr) -> Maybe[Rule[Expr]]:
    """Call by value: never under λ. A value V is a variable or an abstraction."""
    match t:
        case App(Lam(x, m), Var() | Lam() as v):
            return beta(x, m, v)
        case App(Var() | Lam() as v, n):
            return app_r(v, n)
        case App(m, n):
            return app_l(m, n)
        case Var() | Lam():
            return Nothing


def _is_term(m: object) -> bool:
    """Every term with no step is finished; a term of another language is stuck."""
    return isinstance(m, Var | Lam | App)


def _relation(strategy: str) -> SmallStep[Expr]:
    rules = partial(on_term, STRATEGIES[strategy])
    return SmallStep(
        rules, TERMS, _is_term, keeps_place=True, identity=UpToAlpha, shortcut=Compiler()
    )


STRATEGIES: Final = {
    "normal": normal, "applicative": applicative, "name": by_name, "value": by_value, "full": full,
}  # fmt: skip
_RELATIONS: Final = {strategy: _relation(strategy) for strategy in STRATEGIES}


def relation(strategy: str | None) -> SmallStep[Expr]:
    """A term with no step under the strategy is finished. `None` is the full relation."""
    if not isinstance(strategy, str | None):
        raise wrong_second_argument(strategy, "the name of a strategy")
    if (found := _RELATIONS.get("full" if strategy is None else strategy)) is None:
        raise ValueError(f"strategy must be one of {', '.join(STRATEGIES)}, not {strategy!r}")
    return found
