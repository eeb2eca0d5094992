"""One line of a page cut into words and numbers, however its cells are parted."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from lpteach.formats.cells import Entry, read_entry
from lpteach.formats.expression import Reading


class Piece(NamedTuple):
    text: str
    offset: int
    field: int  # which delimited field it is in
    tight: bool  # only a single space parts it from the piece before
    entry: Entry | None


class PageLine(NamedTuple):
    text: str
    offset: int
    pieces: list[Piece]
    fields: int

    @property
    def words(self) -> list[Piece]:
        return [piece for piece in self.pieces if piece.entry is None]

    @property
    def is_rule(self) -> bool:
        return bool(_RULE.fullmatch(self.text))


_RULE = re.compile(r"[-=_+|:\s\u2500-\u257f]*[-=_\u2500-\u257f]{2}[-=_+|:\s\u2500-\u257f]*")
_DECORATION = re.compile(r"[←↑↓⇐⇑⇓`\"]|<-+(?![0-9])|^ *< |-+>|\*\*|\\\*|\\(?:up|down|left)arrow|\\[a-z]{2,20}\b")
_PIECE = re.compile(
    r"""(?ix) [cz]j?[ ]?-[ ]?[cz]j?\b | basi[cs][ ]var\w*\.? | b\.?[ ]?v\b\.? | right(?:[- ]hand)?[ ]side
    | min\w*\.?[ ]ratios? | (?:ratio|solution)[ ](?:test|values?) | net[ ]eval\w* | row[ ](?:\d\d?\b'*|op\w*) | \S+"""
)
_SPACED_DECIMALS = re.compile(r"[^,\s]*(?:(?<=[0-9]),(?=[0-9])[^,\s]*)?")
_MIXED = re.compile(r"[\[(]?[+-]?[1-9][0-9]* ([0-9]{1,9})/([0-9]{1,9})[])*]?")
_ROW = r"(?:\(?[0-9]+(?:[/.][0-9]+)?\)?\*?)?R[0-9]+'?(?:[ ]?/[ ]?[0-9]+)?"
# What stands beside a row and is no cell: a row operation, or the brackets of a matrix.
_OPERATION = re.compile(rf"(?<![\w/.])-?{_ROW}(?:[ ]?(?:[-+=←]|->|<-)[ ]?-?{_ROW})+")
_BRACKETS = re.compile(r"(\s*)[\[⎡⎢⎣]([^][,]*)[]⎤⎥⎦]")
PLACEHOLDERS = frozenset({"-", "--", "---", "*", ".", "...", "∞", "inf", "n/a", "none"})


def _separator(text: str) -> str:
    if found := next((mark for mark in "|\t;" if mark in text), ""):
        return found
    words = text.split()
    return "," if "," in text and not (len(words) > 2 and all(map(_SPACED_DECIMALS.fullmatch, words))) else "\n"


def _fields(text: str) -> Iterator[tuple[int, str]]:
    separator = re.escape(_separator(text))
    position = 0
    field = re.compile(rf'[ ]*"[^"]*"[ ]*(?={separator}|\Z)|[^{separator}]*')
    while position <= len(text) and (found := field.match(text, position)):
        yield position, _DECORATION.sub(lambda mark: " " * len(mark[0]), found[0])
        position = found.end() + 1


def comma_numerals(text: str) -> list[str]:
    """The numbers of a page that hold a comma which does not part cells."""
    lines = (line for line in text.split("\n") if "," in line and "(" not in line)
    return [numeral for line in lines for _, field in _fields(line) for numeral in re.findall(r"[0-9]+,[0-9]+", field)]


def _cells_only(text: str) -> str:
    plain = _OPERATION.sub(lambda found: " " * len(found[0]), text) if "R" in text else text
    if found := _BRACKETS.match(plain):
        plain = f"{found[1]} {found[2]} {plain[found.end() :]}" if len(found[2].split()) > 2 else plain
    if ("[" in plain) != ("]" in plain):  # one pair of brackets around the whole array
        return re.sub(r"(?<!\S)[][](?!\S)", " ", plain)
    return plain if plain != text and len(re.findall(r"(?<![\w/.])[0-9]", plain)) > 2 else text


def page_line(text: str, offset: int, reading: Reading) -> PageLine:
    pieces: list[Piece] = []
    count = 0
    for count, (start, field) in enumerate(_fields(_cells_only(text)), 1):
        end = -2
        for found in _PIECE.finditer(field):
            at = offset + start + found.start()
            pieces.append(Piece(found[0], at, count, found.start() == end + 1, read_entry(found[0], at, reading)))
            end = found.end()
    return PageLine(text, offset, _signs_joined(pieces, reading), count)


def _merged(run: list[Piece], reading: Reading) -> Piece:
    text = " ".join(piece.text for piece in run)
    return run[0]._replace(text=text, entry=read_entry(text, run[0].offset, reading))


def _signs_joined(pieces: list[Piece], reading: Reading) -> list[Piece]:
    """`5M - 3` is one cell, and so is `- 3`."""
    result: list[Piece] = []
    k = 0
    while k < len(pieces):
        piece, after = pieces[k], pieces[k + 1 : k + 2]
        if piece.text in ("+", "-") and after and after[0].tight:
            with_m = bool(result) and piece.tight and ("M" in result[-1].text) != ("M" in after[0].text)
            whole = _merged([result[-1], piece, after[0]], reading) if with_m else None
            if whole and whole.entry:
                result[-1], k = whole, k + 2
                continue
            if piece.text == "-" and (signed := _merged([piece, after[0]], reading)).entry:
                piece, k = signed, k + 1
        result.append(piece)
        k += 1
    return result


def readings(run: list[Piece], reading: Reading) -> list[list[Piece]]:
    """A run of numbers with `1 1/2` as two cells and as one, the likelier first."""
    mixed: list[Piece] = []
    for piece in run:
        found = _MIXED.fullmatch(f"{mixed[-1].text} {piece.text}") if mixed and piece.tight else None
        if found and int(found[1]) < int(found[2]):
            mixed[-1] = _merged([mixed[-1], piece], reading)
        else:
            mixed.append(piece)
    if len(mixed) == len(run):
        return [run]
    return [run, mixed] if any(second.tight for _, second in pairwise(mixed)) else [mixed, run]


def rejoined(lines: list[PageLine]) -> list[PageLine]:
    """Put back together the column blocks into which a narrow terminal split a tableau."""
    blocks: list[list[PageLine]] = []
    for _, group in groupby(lines, lambda line: bool(line.text.strip())):
        block = list(group)
        if len(blocks) > 1 and (whole := _side_by_side(blocks[-2], block)):
            blocks[-2:] = [whole]
        else:
            blocks.append(block)
    return [line for block in blocks for line in block]


def _side_by_side(left: list[PageLine], right: list[PageLine]) -> list[PageLine] | None:
    if len(left) != len(right) or not all("|" in line.text for line in (*left, *right)):
        return None
    heads = [
        next((line.pieces for line in block[:2] if any(p.text == "Basic" for p in line.pieces)), None)
        for block in (left, right)
    ]
    if not heads[0] or not heads[1] or {p.text for p in heads[0]} & {p.text for p in heads[1]} - {"Basic", "cB"}:
        return None
    first, second = (next(piece.field for piece in head or () if piece.text == "Basic") for head in heads)
    lines = []
    for a, b in zip(left, right):
        # The labels stand in both blocks: keep those that are furthest out.
        kept = [p for p in a.pieces if second == 1 or p.field != first]
        added = [p._replace(field=p.field + a.fields) for p in b.pieces if second != 1 or p.field != 1]
        lines.append(a._replace(pieces=kept + added, fields=a.fields + b.fields))
    return lines
