"""The programs that are measured. Each takes a scale: 1, or 10 for ten times the work."""

import random
import re

from imp_fp import Config, Semantics, Seq, Skip, derive_big, lam, parse, render, run_star, trace


def config(text, **store):
    return Config(parse(text).unwrap(), store)


def counting(scale):
    return config("while i < n do (i := i + 1; s := s + i)", n=round(1500 * scale))


def counting_by_hand(n):
    i = s = 0
    while i < n:
        i = i + 1
        s = s + i
    return s


def nested(start, depth):
    term = start.term
    for _ in range(depth):
        term = Seq(term, Skip())
    return Config(term, start.store)


def primes(scale):
    return config(
        """n := 2;
        while n < limit do (
          d := 2; prime := 1;
          while d * d <= n do (if n % d = 0 then prime := 0 else skip; d := d + 1);
          count := count + prime; n := n + 1)""",
        limit=round(150 * scale ** (2 / 3)),
    )


def primes_by_hand(limit):
    n, count = 2, 0
    while n < limit:
        d, prime = 2, 1
        while d * d <= n:
            if n % d == 0:
                prime = 0
            d = d + 1
        count = count + prime
        n = n + 1
    return count


def straight(scale):
    return config("; ".join(f"x := x + {i}" for i in range(3000 * scale)))


def large_store(scale):
    return Config(counting(1).term, {"n": 500, **{f"v{i}": i for i in range(10_000 * scale)}})


def lambda_term(scale):
    """Whether 20·scale × 25 is even, on Scott numerals with a fixed-point combinator."""
    m, n = ("(succ " * k + "zero" + ")" * k for k in (20 * scale, 25))
    return lam.parse(
        rf"""let zero = \z s. z; succ = \n z s. s n; yes = \t f. t; no = \t f. f;
            fix = \g. (\x. g (x x)) (\x. g (x x));
            add = fix (\add m n. m n (\p. succ (add p n)));
            times = fix (\times m n. m zero (\p. add n (times p n)));
            even = fix (\even n. n yes (\p. p no even))
        in even (times {m} {n})"""
    ).unwrap()


def homework(i, latex):
    """A right trace of about 50 lines."""
    start = config(f"k := {i}; y := 3; a := 1; while y > 0 do (a := a * y; y := y - 1)")
    lines = [f"{'→' if n else ' '} {c}" for n, c in enumerate(trace(start))]
    if not latex:
        return "\n".join(lines)
    text = re.sub(r"([{}])", r"\\\1", "\n".join(lines))
    text = re.sub(r"⟨([^,]*), (.*)⟩", r"& \\conf{\1}{\2} \\\\", text)
    text = re.sub(r"\b(skip|if|then|else|while|do|true|false)\b", r"\\kw{\1}", text)
    text = text.replace("↦", r"\mapsto").replace("→", r"\to")
    return (
        "\\documentclass{article}\n\\newcommand{\\conf}[2]{\\langle #1, #2 \\rangle}\n"
        "\\newcommand{\\kw}[1]{\\;\\mathbf{#1}\\;}\n\\begin{document}\nThe run is:\n"
        f"\\begin{{align*}}\n{text}\n\\end{{align*}}\n\\end{{document}}\n"
    )


EXERCISES = (
    ("y := x; a := 1; while y > 0 do (a := a * y; y := y - 1)", {"x": 3}),
    ("while x > 0 and y > 0 do if x < y then y := y - x else x := x - y", {"x": 4, "y": 6}),
    ("newvar t := x in (x := y; y := t); z := x / y + u", {"x": 5, "y": 7}),
)


def mistakes():
    """Traces, trees and leaps, each with one numeral changed or in another course's rules."""
    chance, found = random.Random(0), []
    others = Semantics("terminal"), Semantics("variation2"), Semantics(order="right")
    for text, store in EXERCISES:
        start = config(text, **store)
        steps, tree = render(trace(start)).unwrap(), render(derive_big(start).unwrap(), "outline")
        leap = f"{start} →* {run_star(start).config}"
        found += [("trace", render(trace(start, other)).unwrap()) for other in others]
        for form, work in [("trace", steps), ("derivation", tree.unwrap())] * 3 + [("trace", leap)]:
            n = chance.choice([*re.finditer(r"\d+", work)])
            found.append((form, f"{work[: n.start()]}{int(n[0]) + 10}{work[n.end() :]}"))
    return found
