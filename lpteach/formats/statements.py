"""Lines of tokens gathered into statements: which line is a title, and which continues another."""

from __future__ import annotations

import re
from itertools import pairwise

from lpteach.formats.expression import Reading
from lpteach.formats.parts import says_property
from lpteach.formats.tokens import SENSE, Line, Token, is_word

# `Zmax = ...`, `MaxZ = ...` and `Objective (max): ...` carry the sense inside another word.
_FUSED = re.compile(rf"(?i)(?:([a-z])_?)?({SENSE})(?:_?([a-z]))?")
_MARKUP = re.compile(r"</?[a-zA-Z]\w{0,20}>")
_IN_LABEL = re.compile(rf"(?i)\b(?:{SENSE})\b")


def has_relation(tokens: list[Token]) -> bool:
    return any(token.kind == "relation" for token in tokens)


def is_objective(tokens: list[Token]) -> bool:
    return any(token.kind == "sense" for token in tokens)


def body(tokens: list[Token]) -> list[Token]:
    """Without the labels at the front."""
    return tokens[next((k for k, token in enumerate(tokens) if token.kind != "label"), len(tokens)) :]


def find_sense(lines: list[Line]) -> None:
    """Make a token of a sense that is written inside a name or a label."""
    if any(is_objective(line.tokens) and not _only_words(line.tokens) for line in lines):
        return
    for tokens, _ in lines:
        first = tokens[0]
        fused = _FUSED.fullmatch(first.text) if first.kind == "name" and tokens[1:2] and tokens[1].text == "=" else None
        if fused:
            tokens[:1] = [first._replace(kind="sense", text=fused[2]), first._replace(text=fused[1] or fused[3] or "z")]
            return
        if first.kind == "label" and not is_objective(tokens) and (inside := _IN_LABEL.search(first.text)):
            tokens[0] = first._replace(kind="sense", text=inside[0])
            return


def _only_words(tokens: list[Token]) -> bool:
    words = body(tokens)
    return len(words) > 2 and all(
        token.kind in ("name", "sense", "and") or token.text in (",", ".", ":") for token in words
    )


def take_title(lines: list[Line], reading: Reading) -> str:
    """Remove the lines of prose above the objective, which are its title."""
    senses = [k for k, line in enumerate(lines) if is_objective(line.tokens) and not _only_words(line.tokens)]
    if not senses:
        return ""
    # `Max flow` above another objective is a title, unless flow is a variable.
    below = {token.text for tokens, _ in lines if has_relation(tokens) for token in tokens} if senses[1:] else set()
    objective = next((k for k in senses[:-1] if not is_wording(lines[k].tokens, below)), senses[-1])

    source, above = reading.source, lines[:objective]
    used = {token.text for tokens, _ in lines[objective:] for token in tokens} if above else set()
    titles = []
    for k, (tokens, _) in enumerate(above):
        if tokens[0].text.lower() == "parameter":
            continue
        if _is_definition(tokens, used):
            reading.note(f"Line {source.line(tokens[0].start)} was read as saying what a variable means.", "meaning")
        elif not _is_prose(tokens) and not _MARKUP.search(source.line_text(tokens[0].start)):
            break
        titles.append(k)
    passed = set(titles)
    lines[:objective] = [line for k, line in enumerate(above) if k not in passed]
    texts = [source.line_text(above[k].tokens[0].start).strip() for k in titles[:20]]
    return " ".join(dict.fromkeys(text for text in texts if "\\" not in text))[:300]


def is_wording(tokens: list[Token], variables: set[str]) -> bool:
    """Words that are not variables, with no formula among them."""
    names = [token.text for token in tokens if token.kind == "name"]
    if any(a.kind == "sense" and b.kind == "number" for a, b in pairwise(tokens)):
        return False
    return (
        any(map(is_word, names)) and all(map(str.isalpha, names)) and variables.isdisjoint(names) and _is_prose(tokens)
    )


def _is_definition(tokens: list[Token], variables: set[str]) -> bool:
    """`Let x1 = number of chairs`."""
    at = next((k for k, token in enumerate(tokens[:-1]) if token.kind == "relation"), 0)
    return (
        at > 0
        and tokens[at].text == "="
        and is_word(tokens[at + 1].text)
        and tokens[at + 1].text not in variables
        and all(token.text not in ("+", "<", ">", "<=", ">=") for token in tokens)
    )


def _is_prose(tokens: list[Token]) -> bool:
    has_term = any(a.kind == "number" and b.kind == "name" and a.end == b.start for a, b in pairwise(tokens))
    is_sum = any(token.text == "+" or (has_term and token.kind == "sign") for token in tokens)
    return not has_relation(tokens) and not is_sum and tokens[0].kind != "sign"


def _unbroken(lines: list[Line]) -> list[Line]:
    """A line that ends in a sign or a relation plainly goes on."""
    result: list[Line] = []
    for line in lines:
        last = result[-1].tokens[-1] if result and not line.fenced else None
        if last and (last.kind in ("sign", "relation") or last.text in ("*", "/", "(")):
            result[-1].tokens.extend(line.tokens)
        else:
            result.append(line)
    return result


def joined(lines: list[Line], reading: Reading) -> list[list[Token]]:
    lines = _unbroken(lines)
    statements: list[list[Token]] = []
    current: list[Token] = []
    related = objective = False
    # For each line, the next one that is more than a bare run of signed terms.
    after = [len(lines)] * (len(lines) + 1)
    for k in reversed(range(len(lines))):
        after[k] = after[k + 1] if _dangles(lines[k]) else k
    for k, (tokens, fenced) in enumerate(lines):
        if not current or fenced:
            goes_on = bool(current) and not body(current)
        elif _open(current, objective) or tokens[0].kind == "relation" or tokens[0].text == "->":
            goes_on = True
        elif tokens[0].kind != "sign":
            goes_on = tokens[0].kind in ("tag", "indices") or (
                current[-1].text == "," and not related and not objective
            )
        elif not related and not objective:
            goes_on = not _is_declaration(current)
        else:
            following = lines[after[k]] if after[k] < len(lines) else None
            goes_on = _dangles(lines[k]) and _looks_back(current, tokens, following, objective, reading)
        if not goes_on:
            statements.append(current := [])
            related = objective = False
        current += tokens
        related, objective = related or has_relation(tokens), objective or is_objective(tokens)
    return statements


def _is_declaration(tokens: list[Token]) -> bool:
    """`x1 free` or `int x1`, which is whole without a relation."""
    return len(tokens) > 1 and all(token.kind != "sign" for token in tokens) and says_property(tokens[:3] + tokens[-9:])


def _dangles(line: Line) -> bool:
    return line.tokens[0].kind == "sign" and not line.fenced and not has_relation(line.tokens)


def _open(tokens: list[Token], objective: bool) -> bool:
    last = tokens[-1]
    if objective and len(tokens) < 6 and (last.kind == "sense" or last.text == ":"):
        return not has_relation(tokens) and not any(token.text == "->" for token in tokens)
    return last.kind in ("label", "and")


def _looks_back(
    current: list[Token], tokens: list[Token], following: Line | None, objective: bool, reading: Reading
) -> bool:
    """Whether signed terms on a line of their own end the statement above, or begin the row below."""
    if following is None or following.fenced or following.tokens[0].kind not in ("sign", "relation"):
        return True
    if following.tokens[0].kind == "relation":
        return False
    if not objective and (
        current[-1].kind == "tag" or (current[-1].kind == "number" and any(t.kind == "name" for t in current[-200:]))
    ):
        return False
    indent, next_indent = (reading.source.place(line[0].start)[1] for line in (tokens, following.tokens))
    if tokens[0].text == "+" or indent != next_indent:
        return tokens[0].text == "+" or indent > next_indent
    cure = "Join it to the line where it belongs, or end the statement above with a semicolon."
    raise reading.source.error(tokens[0].start, "this line could end the statement above or begin the row below", cure)
