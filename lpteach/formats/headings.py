"""The words that head a tableau's columns and label its rows."""

from __future__ import annotations

import re

from lpteach.formats.lines import Piece


def _pattern(words: str) -> re.Pattern[str]:
    return re.compile(rf"(?i)(?:{words})[.:]?")


CORNER = _pattern(r"basi[cs](?: var\w*)?|base|b\.? ?v|v\.?b|var(?:iable)?s?|basisvariable|in|mix|program")
ASIDE = _pattern(r"c_?[bj]i?|costs?|row|eq(?:uation)?|iter(?:ation)?|no|#")
RIGHT_SIDE = _pattern(
    r"rhs|r\.h\.s|b[ij]?|b'|sol(?:ution)?(?:"
    r" values?)?|values?|quantity|qty|const(?:ant)?s?|right.*|side|rs|ld|x_?b|p0|=|ans(?:wer)?"
)
BASIC_COSTS = _pattern(r"c_?bi?")
RATIO = _pattern(  # and other working that stands beside the rows
    r"(?:min\w*\.? ?)?ratios?(?: test)?|θ[ij]?|theta|\w+/\w+|quotients?|(?:row )?op(?:eration)?s?|remarks?|notes?"
)
_DIFFERENCE = "[cz]j? ?- ?[cz]j?"
NET_FORMULA = re.compile(rf"(?i)\b{_DIFFERENCE}\b")
NET = _pattern(rf"{_DIFFERENCE}|net(?: eval\w*)?|δj?|delta|index")
_OBJECTIVE = _pattern(r"\(?-?(?:[zwpfrcζξ]'*|zj|obj\w*|profit|cost|max|min|row 0'*|r0|m)(?:[-_]?row|\(m\))?\)?")
CAPTION = _pattern(
    r"[#*]*(?:tableau|table|tab|iter\w*|step|phase|dictionary|node|cut|pivot|page|exercise|problem|question)?"
)
SHORT_NAME = re.compile(r"-?[^\W\d](?:[^\W\d]?\d[\d_]*)?'*")


def is_objective_label(label: str, objective: str) -> bool:
    return (
        bool(_OBJECTIVE.fullmatch(label) or NET.fullmatch(label))
        or label.lstrip("-").casefold() == objective.casefold()
    )


def bare(piece: Piece) -> str:
    return piece.text.strip("*:[]")
