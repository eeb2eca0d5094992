"""A final answer: `x1 = 3/2, x2 = 1/2`, `(x1, x2) = (3, 1)`, `z* = -7/2`, `infeasible` or `unbounded`."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from lpteach.formats.cells import Entry, date_message, is_date, read_entry
from lpteach.formats.expression import Reading
from lpteach.formats.lines import PageLine
from lpteach.model.certificate import Status

_VERDICT = re.compile(r"""(?ix)
    (?P<denied>  # or said of something other than the problem
        (?:\b(?:not|never|no[ ]longer|dual(?:ly)?|nor|neither|was)|n't|cannot)[ ]+
          (?:be[ ]+)?(?:yet[ ]+|an?[ ]+|the[ ]+)?
        | \bno[ ]+(?=opt|unb|inf) | \b(?:region|set)[ ]+(?:is[ ]+)?(?=unb)
        | (?:\b(?:origin|point|dual|dual[ ]problem|basis|(?:starting|initial)[ ]\w+)|[0-9]\))
          [ ]+is[ ]+(?=inf|unb|not[ ]f)
    )?\b
    (?: (?P<infeasible>infeasible|no[ ]feasible|inconsistent|infactible|invi[aá]vel|unzulässig|irréalisable
            | (?<=problem[ ]is[ ])not[ ]feasible | (?<=LP[ ]is[ ])not[ ]feasible
            | (?:region|set)[ ]is[ ]empty | empty[ ]feasible | (?P<vague>no[ ]solution))
      | (?P<unbounded>unbounded|no[ ]finite|without[ ](?:limit|bound)|no[ ]acotad[oa]|ilimitad[oa]|unbeschränkt
            | non[ ]borné)
      | (?P<optimal>optimal|optimum))""")
_BULLET = re.compile(r"^\s*(?:[-*+]|\(?(?:[a-z]|[0-9]{1,2}|[ivx]{2,4})\))(?= )")
_OF_DUAL = re.compile(r"(?i)\b(?:shadow|dual)[ ](?:price|solution|variable|value|optim)[^.;]*(?:\.[0-9][^.;]*)*")
_ASKING = re.compile(r"(?i)\b(?:whether|(?:check|see|test) if)\b[^.,;:]*")
_NOT_A_VALUE = re.compile(r"(?i)\b(?:cost|coefficient|entry|ratio|price)s? (?:of|for) \w+ *(?:=|is\b)")
_CHOSEN = re.compile(r"(?i)[0-9)][ ]*(?:<-+|←|\()[ ]*(?:max|min|optim|best)\w*\)?\s*$")
_SUPPOSING = re.compile(r"(?i)(?:^\W*|[.;][ ]+)(?:if|suppose)\b")
_SENTENCE = re.compile(r"(?:[^.]|\.(?![ ]+[A-Z][a-z]* ))+\.?")
_CONCLUDING = re.compile(
    r"(?i)\b(?:(?<!not )optim|answer|final|correction|(?:problem|LP|it|solution) is (?:unbounded|infeasible))"
)
_CURRENCY = r"(?:[$€£₹¥]|(?:Rs\.?|USD|EUR|INR|GBP))"
_NAME = r"-?[^\W\d]\w*'*"
_STAR = r"(?:\^?\{?\*\}?)?"
_NAMING = r"(?i:point|solution|answer|optimum)(?: is:?|:)"
_TUPLE = re.compile(
    rf"(?:\((?P<names>[^()=]{{1,2000}})\){_STAR}[ ]*=|\b(?:[xX]{_STAR}[ ]*=|at|point|solution|{_NAMING})|^)["
    r" ]*[(\[](?P<values>[^()=\]]{1,2000})[)\]]"
)
_NUMBER = rf"[+-]?[ ]?(?:{_CURRENCY}[ ]?)?(?:[0-9]+(?:[.,][0-9]+)*|\.[0-9]+)(?:[ ][0-9]+/[0-9]+|[ ]?/[ ]?[0-9]+)?"
_VALUE = re.compile(rf"[ ]*({_NUMBER})(?![ ]*[-+*/(]|[\w]|[.,][0-9])")
_IS = r"(?<=[ ])is(?=[ ]*-?[0-9][0-9./]*(?:[,;]|[ ]and\b|\s*$))"
_ASSIGNMENT = re.compile(rf"(?<![\w'])({_NAME})(?:\((?:max|min|x\*?)\))?{_STAR}[ ]*(?:=|≈|:(?=[ ]*-?[0-9])|{_IS})")
_WORDED = re.compile(
    r"(?i)\b(?:(?:optimal|objective|max\w*|min\w*)[ ]+(?:\w+[ ]+)?(?:value|profit|cost)|maximum|minimum|optimum)(?:["
    rf" ]+(?:is|of)|[ ]*[:=])[ ]*({_NUMBER})(?![\w/])"
)
_UNITS = re.compile(rf"(?<![\w/.])({_NUMBER}) units of ({_NAME})")
_OBJECTIVE = re.compile(
    r"(?i)(?:m(?:ax|in)_?)?(?:[zpfcwζ]'?|obj\w*|profit|cost|value|optimum|max\w*|min\w*)(?:_?(?:max|min|opt))?"
)


@dataclass
class Answer:
    offset: int
    status: Status | None = None
    values: dict[str, Entry] = field(default_factory=dict)  # by the problem's own names
    objective: Entry | None = None
    primed: bool = False  # the objective is given as z' or w, which may stand for -z

    def contradicts(self, earlier: Answer) -> bool:
        pairs = [(self.objective, earlier.objective), *((self.values[x], old) for x, old in earlier.values.items())]
        return (self.status or "optimal") != (earlier.status or "optimal") or any(
            new and old and new.value != old.value for new, old in pairs
        )


class AnswerReader:
    def __init__(self, reading: Reading, variables: Sequence[str], objective: str) -> None:
        self.reading = reading
        self.variables = list(variables)
        self.spelling = {name.casefold(): name for name in variables} | {name: name for name in variables}
        self.objective = objective
        self.answer: Answer | None = None
        self.before_remarks: Answer | None = None
        self.plain = False  # the answer so far was stated outright, not in passing
        self.chosen = False
        self.retracting = False  # an optimum is mentioned after another verdict: it stands if values follow

    def read(self, line: PageLine) -> None:
        text = line.text
        # Corner points may be listed with the best one marked, and others after it.
        if self.chosen and not _VERDICT.search(text):
            return
        self.chosen = bool(_CHOSEN.search(text))
        for unread in (r'\*\*|[`"|]', _BULLET, _OF_DUAL, _ASKING, _NOT_A_VALUE):
            text = re.sub(unread, lambda found: " " * len(found[0]), text)
        # Once there is an answer, "If b2 rises by 1 then z = 37.5" is about some other problem.
        if self.answer and self.answer.values and (supposing := _SUPPOSING.search(text)):
            text = text[: supposing.start()]
        if len(line.pieces) == 2 and line.pieces[1].entry and not line.pieces[0].entry:
            self._assign(line.pieces[0].text.strip("*:"), line.pieces[1].entry)
        for sentence in _SENTENCE.finditer(text):
            before = self.answer and replace(self.answer, values=dict(self.answer.values))
            self._sentence(sentence[0], line.offset + sentence.start(), line.offset)
            if self.answer == before:
                continue
            if len(re.findall(r"\b[^\W\d]{3,}\b", sentence[0])) < 4 or _CONCLUDING.search(sentence[0]):
                self.plain, self.before_remarks = True, None
            elif self.plain and before and self.answer and self.answer.contradicts(before):
                self.plain, self.before_remarks = False, before

    def _sentence(self, text: str, offset: int, line: int) -> None:
        for found in _VERDICT.finditer(text):
            self._verdict(found, line)
        for found in _TUPLE.finditer(text):
            self._tuple(found, offset)
        for found in _WORDED.finditer(text):
            self._assign(self.objective, self._entry(found[1], offset + found.start(1)))
        for found in _UNITS.finditer(text):
            self._assign(found[2], self._entry(found[1], offset + found.start(1)))
        for found in _ASSIGNMENT.finditer(text):
            if not re.search(r"[-+*/0-9)][ ]?$", text[max(0, found.start() - 2) : found.start()]) or (
                text[found.start() - 1] == " " and text[found.start() - 2].isdigit()
            ):
                self._equation(found, text, offset)

    def _verdict(self, found: re.Match[str], offset: int) -> None:
        said = self.answer.status if self.answer else None
        if found["denied"] or (found["vague"] and said == "unbounded"):
            return
        answer = self._answer(offset)
        if found["optimal"] and said in ("infeasible", "unbounded"):
            # "Infeasible, though the z row is optimal" and "An optimal point does not exist" take nothing back.
            self.retracting = answer.offset != offset
            return
        answer.status = "optimal" if found["optimal"] else "infeasible" if found["infeasible"] else "unbounded"
        answer.offset, self.retracting = offset, False

    def _answer(self, offset: int) -> Answer:
        self.answer = self.answer or Answer(offset)
        return self.answer

    def _variable(self, name: str) -> str | None:
        return self.spelling.get(name) or self.spelling.get(name.casefold())

    def _is_objective(self, name: str) -> bool:
        return name.casefold() == self.objective.casefold() or bool(_OBJECTIVE.fullmatch(name))

    def _entry(self, text: str, offset: int) -> Entry | None:
        return read_entry(re.sub(rf"{_CURRENCY} ?| ?(/) ?", r"\1", text.strip()), offset, self.reading)

    def _assign(self, name: str, entry: Entry | None) -> None:
        if entry and self.retracting and (self._variable(name) or name.casefold() == self.objective.casefold()):
            self._answer(entry.offset).status = "optimal"
        if entry and (variable := self._variable(name)):
            self._answer(entry.offset).values[variable] = entry
        elif entry and self._is_objective(name.lstrip("-")):
            answer = self._answer(entry.offset)
            # The problem's own name for the objective outranks a w or a z' along the way.
            if answer.objective is None or name.casefold() in (self.objective.casefold(), "z"):
                answer.objective = entry._replace(value=-entry.value) if name[0] == "-" else entry
                answer.primed = name != self.objective and (name.endswith("'") or name.lower() == "w")

    def _tuple(self, found: re.Match[str], offset: int) -> None:
        parts = found["values"].split(next((mark for mark in ";," if mark in found["values"]), None))
        entries = [self._entry(part, offset + found.start("values")) for part in parts]
        names = [name.strip(" *^") for name in re.split("[,;]", found["names"])] if found["names"] else self.variables
        if found["names"] and any(map(self._variable, names)) and (len(names) != len(entries) or not all(entries)):
            if not any(re.search("[a-zA-Zλ]", part) for part in parts):
                message = "this answer does not give one number for each name"
                raise self.reading.source.error(
                    offset + found.start("values"), message, "Write it as: (x1, x2) = (3/2, 1)"
                )
        elif all(entries) and len(entries) >= max(2, len(names)):
            for name, entry in zip(names, entries):
                self._assign(name, entry)

    def _equation(self, found: re.Match[str], text: str, offset: int) -> None:
        """`x1 = x2 = 0`, `x1 = 3/2 = 1.5` and `z = 3(2) + 5(6) = 36` each give the first plain number."""
        name, position = found[1], found.end()
        point = (self.answer.values.get(variable) for variable in self.variables if self.answer)
        if not self._variable(name) and name[1:] == "_".join(entry.text if entry else "?" for entry in point):
            name = name[0]  # z(6, 8), at the point just given
        if not self._variable(name) and not self._is_objective(name.lstrip("-")):
            return None
        rest = re.split(r",(?![0-9])|;| and ", text[position : position + 400])[0]
        for part in re.split("[=≈]", rest):
            if is_date(part.strip()):
                raise self.reading.source.error(offset + position, *date_message(part.strip()))
            if value := _VALUE.match(part):
                return self._assign(name, self._entry(value[1], offset + position + value.start(1)))
            position += len(part) + 1
        if rest.strip() and not re.search(
            r"(?<![0-9])[^\W\d]|[0-9][a-zA-Z][0-9]|[0-9][tMλ]\b|[-+].*[^\W\d]|[(\[∞]", rest
        ):
            raise self.reading.source.error(
                offset + found.end(),
                f"the value of {name} cannot be read",
                "Write a number such as 3/2 or 1.5.",
                len(rest),
            )
        return None
