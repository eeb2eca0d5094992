"""The grammar of a statement in textbook notation.

row       = [label] side { relation side } { property } [tag]
side      = sum  |  name "," name { "," name }
"""

from __future__ import annotations

import re
from typing import NamedTuple

from lpteach.formats.expression import CONSTANT, TIMES_T, Linear, Reading
from lpteach.formats.objective import ObjectiveParser
from lpteach.formats.parts import ALL, INFINITY, PROPERTIES, PROPERTY, Declaration, Property, Row, Statements
from lpteach.formats.tokens import Token
from lpteach.model.diagnostics import listing
from lpteach.model.numbers import ONE, ZERO
from lpteach.model.problem import MIRRORED, Relation

RELATIONS: dict[str, Relation] = {
    **dict.fromkeys(("<=", "=<", "<", "< ="), "<="),
    **dict.fromkeys((">=", "=>", ">", "> ="), ">="),
    **dict.fromkeys(("=", "=="), "="),
}
_EVERY = re.compile(r"all (?:the )?(?:decision )?(?:var(?:iable)?s )?|var(?:iable)?s ")


class _Side(NamedTuple):
    terms: Linear
    names: list[Token]  # if the side is only names

    @property
    def constant(self) -> bool:
        return not self.names and not any(key.lstrip(TIMES_T) for key in self.terms)


class StatementParser(ObjectiveParser):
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
                self.found.objectives.append(self.objective(sense))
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

    def _property(self, ahead: int = 0) -> tuple[Property, int] | None:
        """The property that is written here, and how many tokens it takes."""
        if self.peek(ahead).kind != "name" and self.peek(ahead).text != "=":
            return None
        found = PROPERTY.match(self._words(ahead))
        if not found or found.lastindex is None or self.peek(ahead).text in self.reading.summed:
            return None
        length = found[0].count(" ")
        after = self.tokens[self.at + ahead + length]
        return None if after.kind in ("sign", "relation") else (list(PROPERTIES)[found.lastindex - 1], length)

    def _row(self, labels: list[Token], fresh_line: bool) -> None:
        start = self.peek()
        if start.text.lower() == "parameter" and self.reading.parameter:
            return self._parameter()
        if self._prefixed(labels):
            return None
        if fresh_line or self._after_property():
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
        rows = self._rows(labels[-1].text if labels else tag, sides, relations, start, as_bound)
        self.found.rows += [row._replace(indices=indices) for row in rows] if ranges else rows
        self.found.declarations[first:] = [made._replace(indices=indices) for made in self.found.declarations[first:]]
        self.found.signed = [] if said else self.found.signed[-1000:] + names
        return None

    def _prefixed(self, labels: list[Token]) -> bool:
        """`int x1, x2`, `free: x3`, or an `and integer` that speaks of the names before it."""
        label = PROPERTY.fullmatch(labels[-1].text.lower() + " ") if labels and self._last_relation < self.at else None
        if label and label.lastindex:
            says = list(PROPERTIES)[label.lastindex - 1]
        elif found := self._property():
            every = self.peek().text.lower() == "all"
            says, self.at = found[0], self.at + found[1]
            if self.peek().kind != "name" or self._property():
                names = [self.peek()._replace(text=ALL)] if every or not self.found.signed else self.found.signed
                if not every:
                    self._note_scope(names, says)
                self.found.declarations.append(Declaration(names, says))
                self.stop = self.at if self._property() else self.stop
                self.at += self.peek().kind == "tag"
                return True
        else:
            return False
        self.found.declarations.append(Declaration(self._names(), says))
        return True

    def _after_property(self) -> bool:
        return bool(self.found.declarations) and self.found.declarations[-1].says not in (">=", "<=")

    def _note_scope(self, names: list[Token], says: Property) -> None:
        """After `x1 >= 0, x2 >= 0`, an `and integer` could speak of one variable or of both."""
        line = self.reading.source.line
        here = line(self.peek(-1).start)
        before = [made.names[0] for made in self.found.declarations[-2:] if made.names and made.says in (">=", "<=")]
        if [line(name.start) for name in before] == [here, here]:
            self.reading.note(f"Line {here}: '{says}' was applied to {listing([name.text for name in names], 8)}.")

    def _early_end(self) -> int:
        """Where a right-hand side ends though no comma says so: before a property, or a wide gap and another row."""
        k = self.at + (self.peek().kind == "sign")
        k += 2 * (self.tokens[k + 1].text == "/")
        value, after = self.tokens[k], self.tokens[k + 1]
        if (value.kind != "number" and value.text.lower() not in INFINITY) or after.kind not in ("name", "number"):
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

    def _rows(self, label: str, sides: list[_Side], relations: list[Token], start: Token, as_bound: bool) -> list[Row]:
        if len(sides) > 3 or (len(sides) == 3 and not sides[1].names and not all(map(self._is_limit, sides[::2]))):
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
            if (left.constant and not right.constant) or self._infinite(left):
                left, relation, right = right, MIRRORED[relation], left
            if (infinite := self._infinite(right)) and relation == ("<=" if infinite > 0 else ">="):
                self.found.declarations += [Declaration(left.names, "free")] * (infinite < 0)
                continue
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
        return rows

    def _infinite(self, side: _Side) -> int:
        """1 for ∞, -1 for -∞, else 0."""
        name, a = next(iter(side.terms.items()))
        if len(side.terms) > 1 or len(side.names) > 1 or name.lower() not in INFINITY or name in self.reading.summed:
            return 0
        return 1 if a > 0 else -1

    def _is_limit(self, side: _Side) -> bool:
        return side.constant or bool(self._infinite(side))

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
