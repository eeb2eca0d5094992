"""The grammar of a statement in textbook notation.

objective = sense [name "="] sum  |  [name "="] sum "->" sense
row       = [label] side { relation side } { property } [tag]
side      = sum  |  name "," name { "," name }
"""

from __future__ import annotations

import re
from fractions import Fraction
from typing import Literal, NamedTuple

from lpteach.formats.expression import CONSTANT, TIMES_T, Linear, Parser, Reading
from lpteach.formats.tokens import Token
from lpteach.model.numbers import ONE, ZERO
from lpteach.model.problem import MIRRORED, Relation, Sense

Property = Literal[">=", "<=", "free", "integer", "binary"]
ALL = "all variables"

RELATIONS: dict[str, Relation] = {
    **dict.fromkeys(("<=", "=<", "<", "< ="), "<="),
    **dict.fromkeys((">=", "=>", ">", "> ="), ">="),
    **dict.fromkeys(("=", "=="), "="),
}
_PROPERTIES: dict[Property, str] = {
    "free": (
        r"free|urs|u \. r \."
        r" s|unrestricted|unconstrained|unsigned|arbitrary|real|libres?|livres?|irrestr\w+|frei|beliebig|serbest|in"
        r" r(?! [+_^])"
    ),
    "integer": (
        r"int|integers?|integral|whole(?: numbers)?|enter[oa]s?|inteir[oa]s?|enti[eè]re?s?|ganzzahlig|in z(?! [+_^])"
    ),
    "binary": r"bin|binary|binaries|binari[oa]s?|binaires?|binär|in \{ 0 ?, ?1 \}|= 0 or 1",
    ">=": r"non ?-? ?negative",
    "<=": r"non ?-? ?positive",
}
_FILLER = r"(?:(?:is|are|be|must|all|an?|both) ){0,3}"
_PROPERTY = re.compile(
    _FILLER + "(?:" + "|".join(f"({words})" for words in _PROPERTIES.values()) + r")(?: in sign| variables?| valued)? "
)
_EVERY = re.compile(r"all (?:the )?(?:decision )?(?:var(?:iable)?s )?|var(?:iable)?s ")


class Objective(NamedTuple):
    sense: Sense
    name: str
    terms: Linear
    token: Token


class Row(NamedTuple):
    label: str
    terms: Linear  # everything moved to the left
    relation: Relation
    token: Token
    as_bound: bool = False


class Declaration(NamedTuple):
    names: list[Token]  # `...` may stand between two, and ALL for every variable
    says: Property
    indices: str = ""


class _Side(NamedTuple):
    terms: Linear
    names: list[Token]  # if the side is only names

    @property
    def constant(self) -> bool:
        return not self.names and not any(key.lstrip(TIMES_T) for key in self.terms)


class Statements:
    """All that the statements of a file say, in order."""

    def __init__(self) -> None:
        self.objectives: list[Objective] = []
        self.rows: list[Row] = []
        self.declarations: list[Declaration] = []
        self.parameter_range: list[Fraction | None] = [None, None]
        self.signed: list[Token] = []  # the names that a closing "and integer" speaks of


class StatementParser(Parser):
    def __init__(self, tokens: list[Token], reading: Reading, found: Statements) -> None:
        super().__init__(tokens, reading)
        self.found = found
        self._last_relation = max((k for k, token in enumerate(tokens) if token.kind == "relation"), default=-1)

    def parse(self) -> None:
        sense = next((k for k, token in enumerate(self.tokens) if token.kind == "sense"), None)
        fresh_line = True
        while self.peek().kind != "end":
            if self.peek().kind == "and" or self.peek().text in (",", "."):
                self.at += 1
                continue
            labels = []
            while self.peek().kind == "label":
                labels.append(self.take())
            if sense is not None and sense >= self.at:
                self._objective(sense)
            elif self.peek().kind != "end":
                self._row(labels, fresh_line)
            fresh_line = False
            after = self.peek()
            if after.kind not in ("end", "and") and after.text not in (",", ".") and self.at != self.stop:
                raise self._unexpected(after)

    def _unexpected(self, token: Token) -> Exception:
        if token.kind == "other":
            return self.stray(token)
        if token.kind == "relation":
            return self.error(
                token,
                "the objective runs into a constraint",
                "Start the constraints on a new line, or with 'subject to'.",
            )
        if token.kind == "number":
            return self.error(
                token,
                f"a sign or a relation is missing before {token.text[:40]}",
                "Put +, -, <=, >= or = before it, or start a new line.",
            )
        return self.error(token, f"'{token.text}' has no meaning here", "Remove it, or start a comment with #.")

    def _objective(self, sense_at: int) -> None:
        sense = self.tokens[sense_at]
        name = ""
        if sense_at == self.at:
            self.at += 1
            self.accept(":")
        elif sense_at <= self.at + 2 and self.peek().kind == "name" and self.tokens[sense_at - 1].text != "->":
            name, self.at = self.peek().text, sense_at + 1  # Z(max) = ...
            self.accept(")")
            self.accept("=")
        name = self._objective_name() or name
        terms = self.sum()
        if self.peek().text == "=" and self.peek(1).kind == "name" and self.peek(2).kind in ("end", "tag"):
            name, self.at = self.peek(1).text, self.at + 2
        if sense_at >= self.at:
            self.accept("->", ",", "=")
            if self.take().kind != "sense":
                raise self.error(
                    sense, f"{sense.text} is out of place", "Begin the objective with it, as in: max 3x1 + 2x2."
                )
        self.at += self.peek().kind == "tag"
        self.found.objectives.append(
            Objective("min" if sense.text.lower().startswith("min") else "max", name, terms, sense)
        )

    def _objective_name(self) -> str:
        """`z =`, `total profit =`, `Z(x1, x2) =` or `cost:`."""
        words: list[str] = []
        depth = 0
        for k in range(self.at, min(self.at + 60, len(self.tokens))):
            token = self.tokens[k]
            if token.text in ("=", ":") and words and not depth:
                self.at = k + 1
                self.accept("=")
                return self._objective_name() or words[-1]
            if token.text in ("(", ")"):
                depth += 1 if token.text == "(" else -1
            elif token.kind == "name" or token.text in (",", "...", "*"):
                words += [token.text] * (token.kind == "name" and not depth)
            else:
                break
        return ""

    def _words(self, ahead: int = 0) -> str:
        return (
            " ".join(token.text.lower() for token in self.tokens[self.at + ahead : self.at + ahead + 9] if token.text)
            + " "
        )

    def _property(self, ahead: int = 0) -> tuple[Property, int] | None:
        """The property that is written here, and how many tokens it takes."""
        if self.peek(ahead).kind != "name" and self.peek(ahead).text != "=":
            return None
        found = _PROPERTY.match(self._words(ahead))
        if not found or found.lastindex is None:
            return None
        length = found[0].count(" ")
        after = self.tokens[self.at + ahead + length]
        return None if after.kind in ("sign", "relation") else (list(_PROPERTIES)[found.lastindex - 1], length)

    def _row(self, labels: list[Token], fresh_line: bool) -> None:
        start = self.peek()
        if start.text.lower() == "parameter" and self.reading.parameter:
            return self._parameter()
        if self._prefixed(labels):
            return None
        if fresh_line:
            self.found.signed = []
        sides = [self._side(may_list=True)]
        relations: list[Token] = []
        while self.peek().kind == "relation" and not self._property():
            relations.append(self.take())
            self.stop = self._early_end()
            sides.append(self._side(may_list=len(sides) == 1 and sides[0].constant))
        names = next((side.names for side in sides if side.names and all(s is side or s.constant for s in sides)), [])
        as_bound = self._words().startswith("as bound")
        self.at += 2 * as_bound
        first, said = len(self.found.declarations), False
        while names and (says := self._property()):
            self.found.declarations.append(Declaration(names, says[0]))
            self.at, said = self.at + says[1], True
            self.at += (self.peek().kind == "and" or self.peek().text == ",") and self._property(1) is not None
        if not relations and not said:
            if self.peek().kind in ("other", "number"):
                raise self._unexpected(self.peek())
            raise self.error(
                start,
                "this is not a constraint: it has no <=, >= or =",
                "Add the relation and the right-hand side, or start a comment with #.",
            )
        ranges = []
        while self.peek().kind == "indices":
            ranges.append(self.take().text)
        indices = ranges[0] if len(ranges) == 1 else ""
        self.at += self.peek().text in (",", ".") and self.peek(1).kind == "tag"
        tag = self.take().text[1:-1].strip() if self.peek().kind == "tag" else ""
        self._record(labels[-1].text if labels else tag, sides, relations, start, as_bound)
        self.found.declarations[first:] = [made._replace(indices=indices) for made in self.found.declarations[first:]]
        self.found.signed = [] if said else self.found.signed[-1000:] + names
        return None

    def _prefixed(self, labels: list[Token]) -> bool:
        """`int x1, x2`, `free: x3`, or an `and integer` that speaks of the names before it."""
        label = _PROPERTY.fullmatch(labels[-1].text.lower() + " ") if labels and self._last_relation < self.at else None
        if label and label.lastindex:
            says = list(_PROPERTIES)[label.lastindex - 1]
        elif found := self._property():
            every = self.peek().text.lower() == "all"
            says, self.at = found[0], self.at + found[1]
            if self.peek().kind != "name" or self._property():
                names = [self.peek()._replace(text=ALL)] if every or not self.found.signed else self.found.signed
                self.found.declarations.append(Declaration(names, says))
                self.stop = self.at if self._property() else self.stop
                self.at += self.peek().kind == "tag"
                return True
        else:
            return False
        self.found.declarations.append(Declaration(self._names(), says))
        return True

    def _early_end(self) -> int:
        """Where a right-hand side ends though no comma says so: before a property, or a wide gap and another row."""
        k = self.at + (self.peek().kind == "sign")
        k += 2 * (self.tokens[k + 1].text == "/")
        value, after = self.tokens[k], self.tokens[k + 1]
        if value.kind != "number" or after.kind not in ("name", "number"):
            return -1
        gap = after.start - value.end
        another = k < self._last_relation and (gap > 1 or (gap == 1 and value.text == "0" and after.kind == "name"))
        ahead = k + 1 - self.at
        return (
            k + 1 if another or (gap and (self._property(ahead) or self._words(ahead).startswith("as bound"))) else -1
        )

    def _side(self, may_list: bool) -> _Side:
        start = self.at
        if may_list:
            names = self._names()
            ends = self.peek().kind in ("relation", "end", "tag", "and", "indices") or self.peek().text in (
                ",",
                ".",
                ":",
            )
            if names and (ends or self._property()):
                self.accept(":")
                return _Side({names[0].text: ONE}, names)
            self.at = start
        terms = self.sum()
        bare = self.at == start + 1 and self.tokens[start].kind == "name" and TIMES_T not in terms
        return _Side(terms, [self.tokens[start]] if bare else [])

    def _names(self) -> list[Token]:
        """`x1, x2 and x3`, `x1, ..., x6`, `(x1, x2)` or `all variables`."""
        if self.peek().text.lower() in ("all", "vars", "variables") and (every := _EVERY.match(self._words())):
            first = self.peek()
            self.at += every[0].count(" ")
            if self.peek().kind != "name" or self._property():
                return [first._replace(text=ALL)]
        bracket = self.accept("(")
        names: list[Token] = []
        while self.peek().text in ("...", "..") or (
            self.peek().kind == "name" and self.peek().text != self.reading.parameter
        ):
            names.append(self.take())
            skip = 0
            while skip < 2 and (self.peek(skip).kind == "and" or self.peek(skip).text == ","):
                skip += 1
            item, after = self.peek(skip), self.peek(skip + 1)
            dotted = ".." in item.text or ".." in names[-1].text
            if (
                not (dotted or (skip and item.kind == "name"))
                or self._property(skip)
                or after.kind == "sign"
                or after.text in ("*", "/")
            ):
                break
            self.at += skip
        return names if not bracket or self.accept(")") else []

    def _record(self, label: str, sides: list[_Side], relations: list[Token], start: Token, as_bound: bool) -> None:
        if len(sides) > 3 or (len(sides) == 3 and not sides[1].names and not (sides[0].constant and sides[2].constant)):
            raise self.error(
                relations[1], "two constraints seem to have run together", "Put each constraint on its own line."
            )
        kinds = [self._relation(token) for token in relations]
        if len(kinds) == 2 and kinds[0] != kinds[1]:
            raise self.error(
                relations[1], "these two relations point different ways", "Put each constraint on its own line."
            )
        rows = []
        for left, relation, right in zip(sides, kinds, sides[1:]):
            if left.constant and not right.constant:
                left, relation, right = right, MIRRORED[relation], left
            if left.names and relation != "=" and right.terms == {CONSTANT: ZERO} and not as_bound:
                self.found.declarations.append(Declaration(left.names, relation))
                continue
            if len(left.names) > 1 or (left.names and left.names[0].text == ALL):
                if any(".." in name.text or name.text == ALL for name in left.names) or not right.constant:
                    raise self.error(
                        start,
                        "a list of variables can be compared only with 0, or with a number if it is spelled out",
                        "Write one constraint for each variable.",
                    )
                self.reading.note(
                    f"Line {self.reading.source.line(start.start)}: the limit was applied to each variable in the list."
                )
            for terms in [{name.text: ONE} for name in left.names] or [dict(left.terms)]:
                for key, a in right.terms.items():
                    terms[key] = terms.get(key, ZERO) - a
                rows.append(Row(label, terms, relation, start, as_bound))
        if len(rows) == 2 == len(kinds) and label and kinds[0] != "=":
            rows = [row._replace(label=label + ("_low" if row.relation == ">=" else "_high")) for row in rows]
        self.found.rows += rows

    def _relation(self, token: Token) -> Relation:
        if token.text not in RELATIONS:
            raise self.error(
                token,
                "'not equal' is not a linear constraint",
                "Use <=, >= or =. Solve each side of it as a problem of its own.",
            )
        if token.text in ("<", ">"):
            self.reading.note("< and > were read as <= and >=: a linear program has no strict inequalities.")
        return RELATIONS[token.text]

    def _parameter(self) -> None:
        self.at += 1
        self.accept(":")
        left = self.sum()
        while self.peek().kind == "relation":
            token = self.take()
            relation, right = self._relation(token), self.sum()
            limit, relation = (right, relation) if TIMES_T in left else (left, MIRRORED[relation])
            if set(limit) != {CONSTANT} or {TIMES_T: ONE} not in (left, right) or relation == "=":
                raise self.error(
                    token,
                    "this is not a range for the parameter",
                    "Write it as: parameter t >= 0, or: parameter 0 <= t <= 5.",
                )
            self.found.parameter_range[relation == "<="] = limit[CONSTANT]
            left = right
