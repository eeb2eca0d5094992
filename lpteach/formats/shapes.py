"""What can be told of a line of tokens before it is parsed: where its rows end, and which names it uses."""

from __future__ import annotations

from itertools import pairwise

from lpteach.formats.parts import INFINITY, says_property
from lpteach.formats.statements import is_objective, is_wording
from lpteach.formats.tokens import Token

AND_WORDS = {"y", "e", "ve", "con", "com", "mit"}  # these could be variables, so they are not keywords
_LONGEST_REMARK = 30  # in tokens


def tail_start(tokens: list[Token]) -> int:
    """Where the number on the right of the last relation ends, if only a few tokens follow it."""
    for k in range(len(tokens) - 2, max(-1, len(tokens) - _LONGEST_REMARK), -1):
        if tokens[k].kind == "relation":
            k += 1 + (tokens[k + 1].kind == "sign")
            if k >= len(tokens) or tokens[k].kind != "number" or all(t.kind != "name" for t in tokens[:k]):
                break
            return k + (
                3 if k + 2 < len(tokens) and tokens[k + 1].text == "/" and tokens[k + 2].kind == "number" else 1
            )
    return len(tokens)


def clauses(tokens: list[Token]) -> list[list[Token]]:
    """The rows of one line, each but the first led by its comma."""
    relations = [k for k, token in enumerate(tokens) if token.kind == "relation"]
    cuts = [0]
    for one, other in pairwise(relations):
        cuts += [k for k in range(one, other) if tokens[k].text == "," or tokens[k].kind == "and"][:1]
    return [tokens[start:end] for start, end in pairwise([*cuts, len(tokens)])]


def bracketed_number(tokens: list[Token]) -> bool:
    return len(tokens) == 3 and tokens[0].text == "(" and tokens[1].kind == "number" and tokens[2].text == ")"


def bracketed_coefficients(tokens: list[Token]) -> list[str]:
    """The 3 of `x1 + (3) x2`."""
    return [
        tokens[k + 1].text
        for k in range(2, len(tokens) - 3)
        if tokens[k].text == "(" and bracketed_number(tokens[k : k + 3]) and tokens[k + 3].kind == "name"
    ]


def collect_names(tokens: list[Token], variables: set[str], summed_names: set[str]) -> None:
    """Add the names that a row uses, and apart from them those that can only be terms."""
    formula = any(token.kind in ("relation", "sign") for token in tokens)
    if not (formula or says_property(tokens) or (is_objective(tokens) and not is_wording(tokens, set()))):
        return
    end = tail_start(tokens)
    for k, token in enumerate(tokens):
        if token.kind == "name":
            after = tokens[k + 1] if k + 1 < len(tokens) else token._replace(kind="end")
            before = tokens[k - 1] if k else token._replace(kind="label")
            summed = "+" in (before.text, after.text)
            on_left = after.kind == "relation" and before.kind in ("label", "number")
            costed = after.kind == "end" and (before.kind == "sense" or before.text == "=") and is_objective(tokens)
            # `-inf <= x <= +inf` has no variable inf, but `x + inf` has.
            signed = token.text.lower() in INFINITY and (k < 2 or tokens[k - 2].kind == "relation")
            if on_left or costed or after.text == "+" or (summed and not signed):
                summed_names.add(token.text)
            if summed or (k < end and not (token.text in AND_WORDS and after.kind == "name")):
                variables.add(token.text)
