"""A heap of cells, which the store carries. An address is an integer.

fresh(σ) is one more than the highest address in use, or 1.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from returns.maybe import Maybe, Nothing, Some

from imp_fp.core.big.rules import Conclusion, Proof, Wrong, conclude
from imp_fp.core.parts import Table
from imp_fp.core.printing import brief
from imp_fp.core.small.rules import Rule, aborts, axiom
from imp_fp.core.store import Store
from imp_fp.imp.declaring import construct
from imp_fp.imp.sorts import NewCom
from imp_fp.imp.extending.extension import Extension
from imp_fp.imp.extending.operands import operands
from imp_fp.imp.semantics import Semantics
from imp_fp.imp.syntax import Aexp, Com, Num

HEAP = Table[int, int]("heap")


@construct("{x} := alloc({a})", also=["{x} := new({a})", "{x} := cons({a})"])
class Alloc(NewCom):
    x: str
    a: Aexp


@construct("{x} := [{a}]")
class Lookup(NewCom):
    x: str
    a: Aexp


@construct("[{a1}] := {a2}")
class Mutate(NewCom):
    a1: Aexp
    a2: Aexp


@construct("free({a})", also=["dispose({a})"])
class Free(NewCom):
    a: Aexp


def small_step(
    c: Alloc | Lookup | Mutate | Free, σ: Store, semantics: Semantics
) -> Maybe[Rule[Com]]:
    def ends(name: str, change: Callable[..., Maybe[Store]]) -> Maybe[Rule[Com]]:
        def rule(p: int, *n: int) -> Maybe[Rule[Com]]:
            if (σ1 := change(σ, p, *n).value_or(None)) is None:
                return aborts(name + "Fault", no_cell(c, p))
            return axiom(name, semantics.end, σ1)

        return operands(name, c, σ, semantics, rule)

    match c:
        #            ⟦a⟧σ = n    p = fresh(σ)
        # ────────────────────────────────────────────── Alloc
        # ⟨x := alloc(a), σ⟩ → end(σ[x ↦ p][heap p ↦ n])
        case Alloc(x):
            return ends("Alloc", partial(alloc, x))

        #      ⟦a⟧σ = p    p ∈ dom heap(σ)
        # ───────────────────────────────────── Lookup
        # ⟨x := [a], σ⟩ → end(σ[x ↦ σ(heap p)])
        #
        # ⟦a⟧σ = p    p ∉ dom heap(σ)
        # ─────────────────────────── LookupFault
        #    ⟨x := [a], σ⟩ → abort
        case Lookup(x):
            return ends("Lookup", partial(lookup, x))

        # ⟦a₁⟧σ = p    ⟦a₂⟧σ = n    p ∈ dom heap(σ)
        # ───────────────────────────────────────── Mutate
        #    ⟨[a₁] := a₂, σ⟩ → end(σ[heap p ↦ n])
        #
        # ⟦a₁⟧σ = p    ⟦a₂⟧σ = n    p ∉ dom heap(σ)
        # ───────────────────────────────────────── MutateFault
        #          ⟨[a₁] := a₂, σ⟩ → abort
        case Mutate():
            return ends("Mutate", mutate)

        #   ⟦a⟧σ = p    p ∈ dom heap(σ)
        # ─────────────────────────────── Free
        # ⟨free(a), σ⟩ → end(σ[heap − p])
        #
        # ⟦a⟧σ = p    p ∉ dom heap(σ)
        # ─────────────────────────── FreeFault
        #     ⟨free(a), σ⟩ → abort
        case Free():
            return ends("Free", free)


def big_step(c: Alloc | Lookup | Mutate | Free, σ: Store, semantics: Semantics) -> Proof[Store]:
    def gives(name: str, changed: Maybe[Store], p: int) -> Conclusion[Store]:
        σ1 = changed.value_or(None)
        return Wrong(name + "Fault", no_cell(c, p)) if σ1 is None else conclude(name, σ1)

    match c:
        #         ⟨a, σ⟩ ⇓ n    p = fresh(σ)
        # ───────────────────────────────────────── B-Alloc
        # ⟨x := alloc(a), σ⟩ ⇓ σ[x ↦ p][heap p ↦ n]
        case Alloc(x, a):
            return conclude("B-Alloc", alloc(x, σ, (yield a, σ)).unwrap())

        #  ⟨a, σ⟩ ⇓ p    p ∈ dom heap(σ)
        # ──────────────────────────────── B-Lookup
        # ⟨x := [a], σ⟩ ⇓ σ[x ↦ σ(heap p)]
        #
        # ⟨a, σ⟩ ⇓ p    p ∉ dom heap(σ)
        # ───────────────────────────── B-LookupFault
        #     ⟨x := [a], σ⟩ ⇓ abort
        case Lookup(x, a):
            p = yield a, σ
            return gives("B-Lookup", lookup(x, σ, p), p)

        # ⟨a₁, σ⟩ ⇓ p    ⟨a₂, σ⟩ ⇓ n    p ∈ dom heap(σ)
        # ───────────────────────────────────────────── B-Mutate
        #        ⟨[a₁] := a₂, σ⟩ ⇓ σ[heap p ↦ n]
        #
        # ⟨a₁, σ⟩ ⇓ p    ⟨a₂, σ⟩ ⇓ n    p ∉ dom heap(σ)
        # ───────────────────────────────────────────── B-MutateFault
        #            ⟨[a₁] := a₂, σ⟩ ⇓ abort
        case Mutate(a1, a2):
            p = yield a1, σ
            return gives("B-Mutate", mutate(σ, p, (yield a2, σ)), p)

        # ⟨a, σ⟩ ⇓ p    p ∈ dom heap(σ)
        # ───────────────────────────── B-Free
        #   ⟨free(a), σ⟩ ⇓ σ[heap − p]
        #
        # ⟨a, σ⟩ ⇓ p    p ∉ dom heap(σ)
        # ───────────────────────────── B-FreeFault
        #      ⟨free(a), σ⟩ ⇓ abort
        case Free(a):
            p = yield a, σ
            return gives("B-Free", free(σ, p), p)


def alloc(x: str, σ: Store, n: int) -> Maybe[Store]:
    return Some(HEAP.set(σ.set(x, σ.heap.fresh), σ.heap.fresh, n))


def lookup(x: str, σ: Store, p: int) -> Maybe[Store]:
    return Some(σ.set(x, HEAP.of(σ)[p])) if p in HEAP.of(σ) else Nothing


def mutate(σ: Store, p: int, n: int) -> Maybe[Store]:
    return Some(HEAP.set(σ, p, n)) if p in HEAP.of(σ) else Nothing


def free(σ: Store, p: int) -> Maybe[Store]:
    return Some(HEAP.remove(σ, p)) if p in HEAP.of(σ) else Nothing


def no_cell(c: Com, p: int) -> str:
    return f"there is no cell at the address {brief(Num(p))}, in `{brief(c)}`"


EXTENSION = Extension("heap", small_step, big_step, parts=(HEAP,))
