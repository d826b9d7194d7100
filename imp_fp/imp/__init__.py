"""IMP, the language of the lectures. Its public names are those of `imp_fp` itself.

    syntax.py  semantics.py  small_step/  big_step/  denotation.py    what is on the slides
    operations.py                                                     step, run_star, eval_big, …
    constructs/                                                       one file for each construct
    extending/  rulebook/                                             how such a file joins in
    parsing/  compiling/  counterexamples/                            the other machinery

This file has the functions that need a parser or a tool, and `extend`. Each imports what it needs
when it is first called, so that `import imp_fp` stays quick.
"""

from __future__ import annotations

import os
from dataclasses import replace
from typing import TYPE_CHECKING, TypeAlias, TypeVar

from returns.result import Result, Success

from imp_fp.core.limits import LOOKAHEAD
from imp_fp.core.printing import prints
from imp_fp.core.sheets import RuleSheet
from imp_fp.core.terms import Layout, Term
from imp_fp.imp import operations
from imp_fp.imp.sorts import Phrase
from imp_fp.imp.courses import Course, semantics_in
from imp_fp.imp.rulebook.methods import method
from imp_fp.imp.constructs.by_name import EVERY_EXTENSION, resolved
from imp_fp.imp.rulebook.joining import Extensions
from imp_fp.imp.extending.extension import Extension
from imp_fp.imp.parsing.habits import Dialect
from imp_fp.imp.semantics import DEFAULT, Semantics
from imp_fp.imp.syntax import Aexp, Bexp, Com
from imp_fp.parsing.errors import ParseError

if TYPE_CHECKING:
    from imp_fp.checking.checker import Macros, Required
    from imp_fp.checking.report import Feedback, Report
    from imp_fp.checking.task import Task
    from imp_fp.imp.language import Imp
    from imp_fp.rendering.kinds import Format, Proofs, Showable

S = TypeVar("S")

Path: TypeAlias = str | os.PathLike[str]
AnyCourse: TypeAlias = Course | Path | None
"""A course, or what `course` takes."""


def parse(
    text: str,
    dialect: Dialect = "auto",
    *,
    course: AnyCourse = None,
    _extensions: Extensions = None,
) -> Result[Com, ParseError]:
    """Read the text of a command. It returns `Success(command)` or `Failure(ParseError)`.

    `dialect` says where a body without brackets ends: "lecture", "greedy" or "closed". By default
    it is taken from the course, or else from the text.

    >>> from imp_fp import parse
    >>> parse("WHILE x <> 0 DO x ::= x − 1 END")
    <Success: while x ≠ 0 do x := x - 1>
    >>> parse("while x > 0 do x := x - 1; y := 1", dialect="greedy")
    <Success: while x > 0 do (x := x - 1; y := 1)>
    """
    return _under(course, _extensions).bind(lambda imp: imp.command(text, dialect))


def parse_aexp(text: str, *, _extensions: Extensions = None) -> Result[Aexp, ParseError]:
    """Read an arithmetic expression.

    >>> from imp_fp import parse_aexp
    >>> parse_aexp("-x × 2").unwrap()
    Op('*', Op('-', Num(0), Var('x')), Num(2))
    """
    return _language(_extensions).aexp(text)


def parse_bexp(text: str, *, _extensions: Extensions = None) -> Result[Bexp, ParseError]:
    """Read a condition, which is a Boolean expression.

    >>> from imp_fp import parse_bexp
    >>> parse_bexp("not x == 1 && true")
    <Success: ¬x = 1 ∧ true>
    """
    return _language(_extensions).bexp(text)


def load(
    path: Path,
    dialect: Dialect = "auto",
    *,
    course: AnyCourse = None,
    _extensions: Extensions = None,
) -> Result[Com, ParseError]:
    """Read a command from a file, as `parse` reads it from a text.

    >>> from imp_fp import load
    >>> load("absent.imp")
    <Failure: absent.imp: there is no such file>
    """
    from imp_fp.parsing.files import load_with

    return _under(course, _extensions).bind(
        lambda imp: load_with(lambda text: imp.command(text, dialect), path)
    )


def course(name_or_path: Path) -> Result[Course, ParseError]:
    """Load a course by its name, or from its TOML file.

    A `Course` can be passed wherever a `Semantics` can.

    >>> from imp_fp import course
    >>> nielson = course("nielson").unwrap()
    >>> nielson.semantics.style, nielson.names["B-Seq"]
    ('nielson', 'comp_ns')
    """
    from imp_fp.courses import loading

    return loading.load(name_or_path)


def rule_sheet(
    semantics: Semantics | Course = DEFAULT,
    *,
    big: bool = False,
    core: bool = False,
    _extensions: Extensions = None,
) -> RuleSheet:
    """Return the small-step rules that `semantics` chooses, or with `big` the big-step rules.

    `core` leaves out the rules for abort, `newvar` and `‖`. For a course, it also leaves out the
    rules for expressions if the course's commands never use them.

    >>> from imp_fp import Semantics, rule_sheet
    >>> rule_sheet(Semantics(style="variation2")).only("WhileF").rules[0].conclusion
    '⟨while b do c, σ⟩ → ⟨skip, σ⟩'
    """
    language = _language(_extensions, semantics if isinstance(semantics, Course) else None)
    return language.sheet(semantics_in(semantics).settings(), big, core)


def render(
    thing: Showable[S],
    format: Format = "text",
    *,
    width: int = 80,
    standalone: bool = False,
    contexts: bool = False,
    ascii: bool = False,
    course: AnyCourse = None,
    crop: bool = False,
    legend: bool = False,
    proofs: Proofs = "ebproof",
    _extensions: Extensions = None,
) -> Result[str, str]:
    """Write a derivation, a list of derivations, a trace, a graph or a rule sheet as text.

    `format` is "text", "outline", "latex", "html", "dot", "svg" or "json". A `Failure` says why the
    thing cannot be written in that format. Only "svg" runs another program, Graphviz.

    A tree in "text" fits into `width` characters. With `legend=True`, so do traces, LaTeX and HTML.
    `contexts` adds the redex and the context of each step to a trace. `course` chooses the
    notation, and `ascii` avoids all other symbols.

    For LaTeX, `standalone` makes a whole document, `crop` makes a page of the picture's own size,
    and `proofs` names the package that draws trees.

    >>> from imp_fp import btl, render
    >>> print(render(btl.derive_step(btl.parse("succ pred 0").unwrap()).unwrap()).unwrap())
          ───────────────── pred2
          pred(zero) → zero
    ───────────────────────────── succ
    succ(pred(zero)) → succ(zero)
    <BLANKLINE>
    """
    from imp_fp.rendering.document import Options
    from imp_fp.rendering.writing import rendered

    options = Options(
        width, standalone or crop, contexts, ascii, crop=crop, legend=legend, proofs=proofs,
        page_width=max(width, 20) if legend else None,
    )  # fmt: skip
    language = _under(course, _extensions).alt(str)
    return language.bind(
        lambda imp: rendered(thing, format, replace(options, notation=imp.notation))
    )


def check_trace(
    text: str,
    semantics: Semantics | Course | None = None,
    *,
    start: Term | None = None,
    feedback: Feedback = "hint",
    fuel: int | None = LOOKAHEAD,
    require: Required = (),
    macros: Macros = "",
    course: AnyCourse = None,
    find: bool = False,
    _extensions: Extensions = None,
) -> Result[Report, ParseError]:
    r"""Mark a trace that somebody has written, and return a `Report`.

    `start` is the configuration at which the work must begin. `require` names what the exercise
    asks for: "every-step", "big-step" or "rule-names". `feedback` says how much a finding gives
    away: "where", "hint" or "answer". `macros` is LaTeX that defines the course's macros. With
    `find`, only the work that begins at `start` is marked. A `Failure` means that the text cannot
    be read at all.

    >>> from imp_fp import check_trace
    >>> check_trace("<x := 1, {}> \n -> {x = 1}").unwrap().right_under
    {'style': 'terminal'}
    """
    from imp_fp.checking.task import Task

    task = Task("trace", start, feedback, fuel, require, macros, find=find)
    return _marked(task, text, semantics, course, _extensions)


def check_derivation(
    text: str,
    semantics: Semantics | Course | None = None,
    *,
    start: Term | None = None,
    feedback: Feedback = "hint",
    fuel: int | None = LOOKAHEAD,
    require: Required = (),
    macros: Macros = "",
    course: AnyCourse = None,
    find: bool = False,
    _extensions: Extensions = None,
) -> Result[Report, ParseError]:
    """Mark a derivation that somebody has written, and return a `Report`.

    It may be a tree or an indented outline. The options are those of `check_trace`.

    >>> from imp_fp import check_derivation
    >>> print(check_derivation("<x := 1, {}> ==> {x = 1}", feedback="where").unwrap())
    line 1: unfinished: a premise is missing (the work is right under trees=commands)
    """
    from imp_fp.checking.task import Task

    task = Task("derivation", start, feedback, fuel, require, macros, find=find)
    return _marked(task, text, semantics, course, _extensions)


def extend(*extensions: Extension | str) -> Extended:
    """Return IMP with only these extensions.

    Each is an `Extension`, or the name of a built-in one such as "heap". The result has the
    functions of `imp_fp` as its methods.

    >>> from imp_fp import extend
    >>> extend("repeat").parse("repeat x := x + 2 until x > 3").unwrap().b
    Cmp('>', Var('x'), Num(3))
    >>> extend().parse("print 1").failure().message
    '`print` is not part of IMP'
    """
    extended = Extended(resolved(extensions))
    _language(extended.extensions)  # a clash of notations is reported here
    return extended


class Extended:
    """IMP with some extensions, as `extend` returns it.

    It has the functions of `imp_fp` as methods, with the same arguments: `parse`, `step`,
    `run_star`, `eval_big`, `render`, `check_trace` and the others.
    """

    def __init__(self, extensions: Extensions) -> None:
        self._extensions = extensions
        self.extensions = EVERY_EXTENSION if extensions is None else extensions

    def __reduce__(self) -> tuple[object, ...]:
        return Extended, (self._extensions,)

    def __repr__(self) -> str:
        return f"extend({', '.join(repr(extension.name) for extension in self.extensions)})"

    step = method(operations.step)
    run_star = method(operations.run_star)
    eval_big = method(operations.eval_big)
    eval_result = method(operations.eval_result)
    trace = method(operations.trace)
    successors = method(operations.successors)
    explore = method(operations.explore)
    decompose = method(operations.decompose)
    plug = method(operations.plug)
    derive_step = method(operations.derive_step)
    derive_star = method(operations.derive_star)
    derive_big = method(operations.derive_big)
    denote = method(operations.denote)
    compare = method(operations.compare)
    find_difference = method(operations.find_difference)
    parse = method(parse)
    parse_aexp = method(parse_aexp)
    parse_bexp = method(parse_bexp)
    load = method(load)
    rule_sheet = method(rule_sheet)
    render = method(render)
    check_trace = method(check_trace)
    check_derivation = method(check_derivation)


IMP = Extended(None)
"""With all the extensions that come with the library."""


def _language(extensions: Extensions, course: Course | None = None) -> Imp:
    from imp_fp.imp.language import imp

    return imp(extensions, course)


def _under(course: AnyCourse, extensions: Extensions) -> Result[Imp, ParseError]:
    if course is None or isinstance(course, Course):
        return Success(_language(extensions, course))
    from imp_fp.courses import loading

    return loading.load(course, extensions or ()).map(lambda found: _language(extensions, found))


def _marked(
    task: Task,
    text: str,
    semantics: Semantics | Course | None,
    course: AnyCourse,
    extensions: Extensions,
) -> Result[Report, ParseError]:
    from imp_fp.checking.checker import mark

    settings = {} if semantics is None else semantics_in(semantics).settings()
    if course is None and isinstance(semantics, Course):
        course = semantics
    return _under(course, extensions).bind(lambda imp: mark(task, imp, settings, text))


@prints(Phrase)
def _layout(t: Term) -> Layout:
    """The first `str` of a term loads the printer, which then takes this function's place."""
    from imp_fp.imp.parsing import printer

    return printer.layout(t)
