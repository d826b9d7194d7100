"""Rules that a student has written, in plain text or in LaTeX, as rules of a language."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby, islice
from typing import Final

from returns.result import Failure, Result, Success

from imp_fp.checking.budget import Budget
from imp_fp.checking.by_grammar import texts
from imp_fp.checking.by_grammar.of_rules import marks_of
from imp_fp.checking.page import files
from imp_fp.checking.page.rows import Page, Row, TooMuch, Tree, joined
from imp_fp.interfaces.language import Language
from imp_fp.parsing.errors import ParseError, Refusal
from imp_fp.parsing.files import tidy
from imp_fp.rules.definition import Definition
from imp_fp.rules.language import FromRules
from imp_fp.rules.loading import replaced
from imp_fp.rules.parsing.rules import Rule, RuleParser, UnknownWord
from imp_fp.rules.reading.grammar import Sort
from imp_fp.rules.reading.lines import BAR, WrittenRule, is_a_declaration, lines_of, rules_in
from imp_fp.rules.reading.passages import Errors, Line, Passage
from imp_fp.rules.reading.symbols import WORD, stems
from imp_fp.rules.running.plans import Plan, plan_for

MAX_RULES: Final = 30
_LATEX: Final = re.compile(r"\\(?:[A-Za-z]{2,}(?![\w']*\s*[.:])|[\[(])|\$.*\$")
_AROUND_TEXT: Final = re.compile(r"(?:```|~~~)\w*|\\(?:begin|end)\{(?:verbatim|lstlisting)\}|%.*")
_A_LETTER: Final = re.compile(r"(?![TF]$)[^\W\d_]|st|env|sto|sigma|rho")
_MOST_GUESSES: Final = 3
"""How many letters of one rule may be undeclared."""
_MOST_OTHERS: Final = 6
_A_CLAUSE: Final = re.compile(
    r"(?i)[(\[]?(?:(?:but |and )?only|provided|unless|when(?:ever)?|assuming|as long as|in case)\b"
)
_A_PLACE: Final = re.compile(r"(?m)^[^\w\n]*(?:BEGIN|END) ANSWER\b.*")


@dataclass(frozen=True)
class Answer:
    plans: Sequence[Plan]
    others: Sequence[Sequence[Plan]]
    """The same rules, where an undeclared letter is taken for a narrower sort."""
    doubts: Sequence[tuple[int, str]]
    """What we have not read, and may make wrong rules right."""
    conditions: Sequence[tuple[int, str]]
    """Words that go on with a rule, and so may make right rules wrong too."""


def read(
    lines: Sequence[tuple[int, str]],
    page: Page,
    definition: Definition,
    budget: Budget,
    source: str = "",
) -> Answer:
    """`lines` are those of the file, and `page` is how they look.

    Raises `ParseError` or `Unconfirmed`.
    """
    lines = [(n, "" if _AROUND_TEXT.fullmatch(text.strip()) else text) for n, text in lines]
    is_latex = any(_LATEX.search(text) for _, text in lines)
    words: list[Line] = []
    written = [
        *islice(
            _typeset(page.rows, source, words) if is_latex else _typed(lines, source, words),
            MAX_RULES + 1,
        )
    ]
    first = lines[0][0] if lines else 1
    if not written:
        raise ParseError(
            "there is no rule here", words[0].number if words else first, source=source
        )
    if written[MAX_RULES:]:
        raise written[-1].line.error(f"this is past the limit of {MAX_RULES} rules in an answer")
    errors, choices = Errors(), []
    for own in written:
        with errors:
            readings = _Guesser(definition, budget).readings(own)
            choices.append(
                [[plan_for(rule, definition.grammar) for rule in rules] for rules in readings]
            )
    errors.report()
    plans = [plan for own in choices for plan in own[0]]
    others = [
        [plan for j, own in enumerate(choices) for plan in (other if i == j else own[0])]
        for i, readings in enumerate(choices)
        for other in readings[1:]
    ]
    doubts = [
        (line.number, "these words may state a condition")
        for line in words
        if _may_matter(line.text)
    ]
    if others[_MOST_OTHERS:]:
        doubts.append((first, "the undeclared letters can be read in too many ways"))
    conditions = [
        (line.number, "these words state a condition, which we cannot run")
        for line in words
        if _A_CLAUSE.match(line.text)
    ]
    for rule in (plan.rule for plan in plans if plan.rule.is_named):
        doubt = rule.written.line.number, f"the name `{rule.name}` may be a condition"
        letters = {*re.findall(WORD, rule.conclusion.text)}
        is_about_a_letter = " " in rule.name and any(
            word in letters and _A_LETTER.fullmatch([*stems(word)][-1][0])
            for word in re.findall(WORD, rule.name)
        )
        doubts += [doubt] * _may_matter(rule.name)
        conditions += [doubt] * bool(is_about_a_letter or _A_CLAUSE.match(rule.name))
    return Answer(plans, others[:_MOST_OTHERS], doubts, conditions)


def added_to(language: Language, text: str, source: str) -> Result[Language, ParseError]:
    """The language with these rules too. One with the name of an earlier rule replaces that."""
    assert isinstance(language, FromRules)
    definition = language.definition
    try:
        file = files.opened(_A_PLACE.sub("", tidy(text)))
        page = files.read(file, "", marks_of(definition))
        plans = read(file.lines, page, definition, Budget.of(None, 0), source).plans
    except TooMuch as refusal:
        return Failure(ParseError(refusal.reason, refusal.line, source=source))
    except Refusal as refusal:
        return Failure(ParseError(refusal.message, source=source))
    except ParseError as error:
        return Failure(error)
    return Success(
        language.with_definition(definition.with_plans(replaced(definition.plans, plans)))
    )


def _may_matter(words: str) -> bool:
    return (
        bool(
            re.search(
                r"(?i)\b(?:if|when|where|only|unless|provided|otherwise|else|holds?|is|true|false)\b",
                words,
            )
        )
        and " " in words
    )


def _is_words(text: str) -> bool:
    return not (
        texts.SIGNS.search(text)
        or BAR.search(text)
        or re.match(r"(?:if|where|and)\s|[(\[]\S+[)\]]$", text)
    )


def _paragraphs(lines: Sequence[Line], words: list[Line]) -> Iterator[WrittenRule]:
    """Words are passed over, unless they touch a bar."""
    for has_text, group in groupby(lines, lambda line: bool(line.text)):
        own = [*group] if has_text else []
        bars = [i for i, line in enumerate(own) if BAR.search(line.text)]
        formulas: list[Line] = []
        for i, line in enumerate(own):
            if not any(abs(i - bar) <= 1 for bar in bars) and is_a_declaration(line):
                raise line.error("an answer holds only rules, and no grammar or declaration")
            is_a_caption = line.text.endswith(":") or not any(abs(i - bar) <= 1 for bar in bars)
            (words if _is_words(line.text) and is_a_caption else formulas).append(line)
        yield from rules_in(formulas)


def _typed(
    lines: Sequence[tuple[int, str]], source: str, words: list[Line]
) -> Iterator[WrittenRule]:
    own = lines_of("\n".join(re.sub(r"`([^`]+)`", r" \1 ", text) for _, text in lines), source)
    numbered = [
        _unnumbered(replace(line, number=number))
        for line, (number, _) in zip(own, lines, strict=False)
    ]
    return _paragraphs([line for line in numbered if line.text or not line.whole.strip()], words)


def _unnumbered(line: Line) -> Line:
    marker = re.match(r"(?:[•*-]|\(?\d{1,2}[.)])\s+(?=[⟨<(\[])", line.text)
    return line.part(marker.end()) if marker else line


def _typeset(rows: Sequence[Row], source: str, words: list[Line]) -> Iterator[WrittenRule]:
    def line(number: int, text: str) -> Line:
        own = Line(source, number, shown := texts.plain(text), 0, shown)
        if problem := texts.problem_in(text):
            raise ParseError(problem, number, source=source)
        return own

    def passage(rows: Sequence[Row]) -> Passage:
        for row in (row for row in rows if row.trees):
            if any(tree.above for tree in row.trees):
                raise ParseError(
                    "a rule has one bar, and this is a derivation", row.line, source=source
                )
        parts = (piece for row in rows for piece in texts.pieces(row))
        return Passage(tuple(line(n, p.below.text if isinstance(p, Tree) else p) for n, p in parts))

    for has_trees, group in groupby(_with_their_conditions(rows), lambda row: bool(row.trees)):
        own = [*group]
        if not has_trees:
            blocks = (
                [*map(_unnumbered, (line(r.line, r.text) for r in rows))]
                for _, rows in groupby(own, lambda r: r.block)
            )
            yield from (rule for block in blocks for rule in _paragraphs(block, words))
        for row in own if has_trees else ():
            for tree, around in _with_their_labels(row):
                beside = [*passage(tree.beside).lines, *(line(*text) for text in around)]
                yield WrittenRule(passage([tree.below]), passage(tree.above), tuple(beside), True)


def _with_their_conditions(rows: Sequence[Row]) -> list[Row]:
    """A row that starts with `if` or `where` goes on with the rule above it."""
    whole: list[Row] = []
    for row in rows:
        is_a_condition = not row.trees and re.match(r"(?:if|where)\s", texts.plain(row.text))
        whole[-1:] = [joined([whole[-1], row])] if is_a_condition and whole else [*whole[-1:], row]
    return whole


def _with_their_labels(row: Row) -> list[tuple[Tree, list[tuple[int, str]]]]:
    """Text goes with the tree before it; a name at its end goes with the next, if names lead."""
    trees: list[tuple[Tree, list[tuple[int, str]]]] = []
    waiting: list[tuple[int, str]] = []
    names_lead = False
    for number, piece in texts.pieces(row):
        if isinstance(piece, Tree):
            trees, waiting = [*trees, (piece, waiting)], []
        elif not trees:
            waiting, names_lead = [(number, piece)], True
        elif text := piece.strip(",. "):
            *own, last = re.split(r"\s{2,}", text)
            leads = (
                names_lead
                and len(trees) < len(row.trees)
                and not texts.SIGNS.search(last.strip("[]"))
            )
            waiting = [(number, last)] * leads
            trees[-1][1].extend(
                (number, part) for part in ["  ".join(own if leads else [*own, last])] if part
            )
    return trees


@dataclass
class _Guesser:
    """A letter that the file does not declare is of the sort of the places where it stands."""

    definition: Definition
    budget: Budget
    _errors: list[tuple[int, ParseError]] = field(default_factory=list)
    """Each with the number of guesses that led to it."""

    def readings(self, written: WrittenRule) -> list[list[Rule]]:
        """The first is the one that is meant, as far as we can tell. Raises `ParseError`."""
        parser = self.definition.rule_parser
        try:
            return [self._parsed(written, parser)[1]]
        except UnknownWord as error:
            found = [*self._guesses(written, parser, error, {})]
            cheapest = [own for own in found if own[0] == min(cost for cost, _, _ in found)]
            likely = [own for own in cheapest if self._keeps_case(own[2])] or cheapest
            within = self.definition.grammar.within
            widest = [
                a
                for a in likely
                if all(all((b[2].get(x, s), s) in within for x, s in a[2].items()) for b in likely)
            ]
            if not widest:
                _, likeliest = max(
                    self._errors, key=lambda e: (e[0], e[1].column), default=(0, error)
                )
                raise likeliest if not found else error from None
            return [widest[0][1], *(own[1] for own in cheapest if own is not widest[0])]

    def _keeps_case(self, guessed: dict[str, Sort]) -> bool:
        """`V` is what `v` is. But `N` is seldom a number, as `n` is."""
        letters = self.definition.rule_parser.letters
        twins = ((letters.get(stem.swapcase()), sort) for stem, sort in guessed.items())
        return all(
            twin is sort or not isinstance(twin, Sort) or twin.is_only("integer")
            for twin, sort in twins
        )

    def _guesses(
        self, written: WrittenRule, parser: RuleParser, error: UnknownWord, guessed: dict[str, Sort]
    ) -> Iterator[tuple[int, list[Rule], dict[str, Sort]]]:
        """A letter that stands only once in a premise may be meant as a constant."""
        stem = [*stems(error.word)][-1][0]
        text = " ".join(
            [written.above.text, written.below.text, *(line.text for line in written.beside)]
        )
        count = sum([*stems(word)][-1][0] == stem for word in re.findall(WORD, text))
        is_used = (
            count > 1
            or (not written.above.lines and not re.search(r"\s(?:if|where)\s", text))
            or error.word in re.findall(WORD, written.line.text)
        )
        if (
            stem in guessed
            or len(guessed) == _MOST_GUESSES
            or not (_A_LETTER.fullmatch(stem) and is_used)
        ):
            return
        for sort in dict.fromkeys(
            own for own in self.definition.rule_parser.letters.values() if isinstance(own, Sort)
        ):
            own, guesses = (
                replace(parser, letters={**parser.letters, stem: sort}),
                {**guessed, stem: sort},
            )
            try:
                yield *self._parsed(written, own), guesses
            except ParseError as other:
                self._errors += [(len(guesses), other)] * (getattr(other, "word", "") != error.word)
                if isinstance(other, UnknownWord):
                    yield from self._guesses(written, own, other, guesses)

    def _parsed(self, written: WrittenRule, parser: RuleParser) -> tuple[int, list[Rule]]:
        """With the cost of that reading."""
        work, cost = parser.parser.work, parser.parser.cost
        try:
            rules = parser.rules(written)
        finally:
            self.budget.spend((parser.parser.work - work) // 8)
        return parser.parser.cost - cost, rules
