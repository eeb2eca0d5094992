"""The grammar of an objective.

objective = sense [name "="] sum  |  [name "="] sum "->" sense
"""

from __future__ import annotations

from lpteach.formats.expression import Parser
from lpteach.formats.parts import Objective
from lpteach.formats.tokens import is_word


class ObjectiveParser(Parser):
    def objective(self, sense_at: int) -> Objective:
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
            self.accept("->", ",", "=", "=>")
            if self.take().kind != "sense":
                raise self.error(
                    sense, f"{sense.text} is out of place", "Begin the objective with it, as in: max 3x1 + 2x2."
                )
        self.at += self.peek().kind == "tag"
        return Objective("min" if sense.text.lower().startswith("min") else "max", name, terms, sense)

    def _objective_name(self) -> str:
        """`z =`, `total profit =`, `Z(x1, x2) =` or `cost:`."""
        if self.peek().text == "(" and self.peek(1).kind == "name" and self._words(2).startswith(") = "):
            self.at += 4
            return self.peek(-3).text
        if self.peek().text == "-" and self.peek(1).kind == "name" and self.peek(2).text == "=":
            self.at += 3
            return self.peek(-2).text + "'"  # the books' name for -z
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
            elif token.text == "," and not depth and not (words and is_word(words[-1])):
                break  # `max x, y = 4` is not `max profit, z = ...`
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
