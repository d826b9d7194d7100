"""What the second release, commit 413a9a0, was asked to print and to store.

It added the extensions, the courses, `equiv` and `laws`.
"""

import inspect
from dataclasses import replace
from pathlib import Path

import imp_fp
import imp_fp.core
import imp_fp.extension
import imp_fp.laws
from imp_fp import Config, Semantics, Store, btl
from imp_fp.btl import big_step, small_step
from tests.released import extension1, unlawful1
from tests.released.format1 import MODULES

EXTENDED = [
    "repeat x := x + 2 until x > 1",
    "for i := 1 to 2 do print i * i",
    "print 1; assert x > 0",
    "x := 1 □ x := 2",
    "p := alloc(5); [p] := 6; x := [p]; free(p)",
    "try (x := 1; throw x + 1) catch y do skip",
    "goto b; a: x := 1; b: skip",
]
COURSES = "bristol concrete cornell eth huttel imperial nielson sf ucsc winskel".split()
LOOP = "if x = 1 ∧ ¬x ≤ 0 then y := x * 2 else skip; while 0 < x do x := x - 1"
PAIRS = [
    ("y := x / x", "y := 1"),
    ("x := x + 1 ‖ x := x + 1", "x := x + 2"),
    ("print x", "print 0"),
    ("y := x + x", "y := 2 * x"),
]


def commands():
    for text in EXTENDED:
        for command in (
            "run", "run --format json", "run --big --format json", "trace", "trace --format json",
            "derive --big --format outline", "explore", "explore --format json",
        ):  # fmt: skip
            yield [*command.split(), "-e", text]
        yield ["trace", "-e", text, "--style", "nielson"]
    for course in *COURSES, "course1.toml":
        for command in (
            "run", "trace", "trace --ascii", "trace --format latex", "derive --big",
            "derive --big --format outline", "derive --big --format latex",
            "derive --step 1 --format json",
        ):  # fmt: skip
            yield [*command.split(), "-e", LOOP, "--set=x=1", "--course", course]
        yield ["rules", "--big", "--core", "--format", "json", "--course", course]
    for command in "run", "trace", "derive --big --format outline", "derive --star":
        yield [*command.split(), "-e", "loop 1 times x := x + 3", "--with", "extension1.py"]
    yield ["run", "--fuel", "9", "-e", "x := 1; while x > 0 do x := 0", "--with", "replaced1.py"]
    yield ["rules", "TimesT", "--with", "extension1.py"]
    yield ["run", "-e", "x := 2 - 5", "--numbers", "naturals"]
    yield ["run", "-e", "x := y + 1", "--compare", "--format", "json"]
    yield ["courses"]
    for format in "text", "json":
        yield from (["equiv", *pair, "--limit", "30", "--format", format] for pair in PAIRS)
        yield ["laws", "--with", "extension1.py", "--examples", "3", "--format", format]
    for format in "text", "json", "csv":
        yield ["check", "work1.txt", "--format", format]


def values():
    """Each is made again by every later version, and compared with its pickle."""
    yield Semantics("nipkow", "right", "sequential", "stuck", "naive", "naturals", "commands")
    yield Store(p=1).with_heap({1: 5}).printing(7, 8)
    for text in EXTENDED:
        start = Config(imp_fp.parse(text).unwrap())
        yield start, imp_fp.run_star(start), imp_fp.explore(start)
        yield imp_fp.derive_big(start, Semantics(trees="commands")).value_or(None)
    for course in *COURSES, Path(__file__).with_name("course1.toml"):
        yield imp_fp.course(course).unwrap()
    yield imp_fp.find_difference(*(imp_fp.parse(text).unwrap() for text in PAIRS[1])).unwrap()
    yield imp_fp.laws.check_laws(imp_fp.extend("assert"), examples=2)
    yield imp_fp.laws.Law("progress", False, imp_fp.Skip(), Store(x=1), "a message")
    yield imp_fp.extend(extension1.EXTENSION).parse("loop 2 times skip").unwrap()
    yield as_released(imp_fp.extend("goto").rule_sheet().contextual())
    yield imp_fp.extension.Spelling("{x} <- {a}"), imp_fp.Shown("trace", 1, 2)
    yield btl.decompose(btl.parse("succ pred 0").unwrap()).unwrap()


def as_released(sheet):
    """The release drew SeqJump with no side condition, and NewvarC as a frame of the contexts."""
    rules = [
        replace(rule, premises=()) if rule.name == "SeqJump" else rule
        for rule in sheet.rules
        if rule.premises != ("from(l, c) is undefined",) and not rule.name.startswith("NewvarC")
    ]
    grammar = sheet.grammar.replace("E in c | ", "E in c | newvar x := n in E | ")
    return replace(sheet, rules=tuple(rules), grammar=grammar.removesuffix(",    j ::= goto l"))


def functions():
    """What has no `==`: each public function and class, and the objects that hold functions."""
    modules = MODULES | {"core": imp_fp.core, "extension": imp_fp.extension, "laws": imp_fp.laws}
    found = {
        (language, name): thing
        for language, module in modules.items()
        for name in module.__all__
        if inspect.isroutine(thing := getattr(module, name)) or inspect.isclass(thing)
    }
    own = imp_fp.OwnLanguage("BTL", btl.parse, small_step.RELATION, big_step.RELATION)
    return found | {
        ("imp", "meaning"): imp_fp.denote(imp_fp.parse("for i := 1 to x do print i").unwrap()),
        ("imp", "extended"): imp_fp.extend(extension1.EXTENSION, "print"),
        ("imp", "an extension"): unlawful1.EXTENSION,
        ("imp", "an error"): imp_fp.extension.ExtensionError("mine.py:1: a mistake"),
        ("imp", "a course"): imp_fp.course("nielson").unwrap(),
        ("imp", "own language"): own,
    }
