"""What the statements of a textbook problem can say, and the words that give a variable a property."""

from __future__ import annotations

import re
from fractions import Fraction
from typing import Literal, NamedTuple

from lpteach.formats.expression import Linear
from lpteach.formats.tokens import Token
from lpteach.model.problem import Relation, Sense

Property = Literal[">=", "<=", "free", "integer", "binary"]
ALL = "all variables"
INFINITY = ("∞", "inf", "infinity")

PROPERTIES: dict[Property, str] = {
    "free": (
        r"free|urs|u \. r \. s|unrestricted|unconstrained|unsigned|arbitrary|real|libres?|livres?|irrestr\w+|frei"
        r"|beliebig|serbest|in r(?! [+_^])|quelconques?|no restringid[oa]s?|sin restricci[oó]n(?: de signo)?"
    ),
    "integer": (
        r"int|integers?|integral|whole(?: numbers)?|enter[oa]s?|inteir[oa]s?|enti[eè]re?s?|ganzzahlig"
        r"|tam ?sayı|in z(?! [+_^])"
    ),
    "binary": (
        r"bin|binary|binaries|binari[oa]s?|binaires?|binär|in \{ 0 ?, ?1 \}|= 0 or 1"
        r"|= 0 , 1(?! (?:[/*(]|(?!and )[^\W\d]))"  # unless the 1 begins the next row
    ),
    ">=": r"non ?-? ?negative",
    "<=": r"non ?-? ?positive",
}
_FILLER = r"(?:(?:is|are|be|must|all|both) (?:an? )?){0,3}"  # an article only after a verb: `a binary` is about a
PROPERTY = re.compile(
    _FILLER + "(?:" + "|".join(f"({words})" for words in PROPERTIES.values()) + r")(?: in sign| variables?| valued)? "
)


def says_property(tokens: list[Token]) -> bool:
    words = " ".join(token.text.lower() for token in tokens[:100]) + " "
    return any(PROPERTY.match(words, word.start()) for word in re.finditer(r"\S+", words))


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
    indices: str | None = None  # "" for every index


class Declaration(NamedTuple):
    names: list[Token]  # `...` may stand between two, and ALL for every variable
    says: Property
    indices: str = ""


class Statements:
    """All that the statements of a file say, in order."""

    def __init__(self) -> None:
        self.objectives: list[Objective] = []
        self.rows: list[Row] = []
        self.declarations: list[Declaration] = []
        self.parameter_range: list[Fraction | None] = [None, None]
        self.signed: list[Token] = []  # the names that a closing "and integer" speaks of
