"""A final answer: `x1 = 3/2, x2 = 1/2`, `(x1, x2) = (3, 1)`, `z* = -7/2`, `infeasible` or `unbounded`."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from lpteach.formats.cells import Entry, date_message, is_date, read_entry
from lpteach.formats.expression import Reading
from lpteach.formats.lines import PageLine
from lpteach.model.certificate import Status

_VERDICT = re.compile(
    r"(?i)(?P<denied>\b(?:not|never|no longer|n't|dual(?:ly)?|nor|neither|was)[ ]+(?:yet[ ]+|an?[ ]+|the[ ]+)?|\bno["
    r" ]+(?=opt)|\b(?:region|set)[ ]+(?:is[ ]+)?(?=unb))?\b"
    r"(?:(?P<infeasible>infeasible|no feasible|inconsistent|infactible|invi[aá]vel|unzulässig|irréalisable|no solution)"
    r"|(?P<unbounded>unbounded|no finite|without (?:limit|bound)|no acotad[oa]|ilimitad[oa]|unbeschränkt|non borné)"
    r"|(?P<optimal>optimal|optimum))"
)
_NAME = r"-?[^\W\d]\w*'*"
_STAR = r"(?:\^?\{?\*\}?)?"
_TUPLE = re.compile(
    rf"(?:\((?P<names>[^()=]{{1,2000}})\){_STAR}[ ]*=|\b(?:[xX]{_STAR}[ ]*=|at|point|solution(?: is)?:?)|^)["
    r" ]*[(\[](?P<values>[^()=\]]{1,2000})[)\]]"
)
_NUMBER = r"[+-]?[ ]?[$€£]?(?:[0-9]+(?:[.,][0-9]+)*|\.[0-9]+)(?:[ ][0-9]+/[0-9]+|[ ]?/[ ]?[0-9]+)?"
_VALUE = re.compile(rf"[ ]*({_NUMBER})(?![ ]*[-+*/(]|[\w]|[.,][0-9])")
_ASSIGNMENT = re.compile(rf"(?<![\w'])({_NAME})(?:\((?:max|min|x\*?)\))?{_STAR}[ ]*(?:=|≈|:(?=[ ]*-?[0-9]))")
_WORDED = re.compile(
    r"(?i)\b(?:(?:optimal|objective|max\w*|min\w*)[ ]+(?:\w+[ ]+)?(?:value|profit|cost)|maximum|minimum|optimum)(?:["
    rf" ]+(?:is|of)|[ ]*[:=])[ ]*({_NUMBER})(?![\w/])"
)
_OBJECTIVE = re.compile(
    r"(?i)(?:m(?:ax|in)_?)?(?:[zpfcwζ]'?|obj\w*|profit|cost|value|optimum|max\w*|min\w*)(?:_?(?:max|min|opt))?"
)


@dataclass
class Answer:
    offset: int
    status: Status | None = None
    values: dict[str, Entry] = field(default_factory=dict)  # by the problem's own names
    objective: Entry | None = None


class AnswerReader:
    def __init__(self, reading: Reading, variables: Sequence[str], objective: str) -> None:
        self.reading = reading
        self.variables = list(variables)
        self.spelling = {name.casefold(): name for name in variables} | {name: name for name in variables}
        self.objective = objective
        self.answer: Answer | None = None

    def read(self, line: PageLine) -> None:
        text = re.sub(r"\*\*|[`\"|]", lambda mark: " " * len(mark[0]), line.text)
        for found in _VERDICT.finditer(text):
            status = next(status for status in ("infeasible", "unbounded", "optimal") if found[status])
            # "Optimal: the problem is infeasible" and "infeasible, though the z row is optimal" mean the same.
            if not found["denied"] and not (
                status == "optimal" and self.answer and self.answer.status and self.answer.offset == line.offset
            ):
                answer = self._answer(line.offset)
                answer.status, answer.offset = (
                    ("optimal" if status == "optimal" else "infeasible" if status == "infeasible" else "unbounded"),
                    line.offset,
                )
        if len(line.pieces) == 2 and line.pieces[1].entry and not line.pieces[0].entry:
            self._assign(line.pieces[0].text.strip("*:"), line.pieces[1].entry)
        for found in _TUPLE.finditer(text):
            self._tuple(found, line.offset)
        for found in _WORDED.finditer(text):
            self._assign(self.objective, self._entry(found[1], line.offset + found.start(1)))
        for found in _ASSIGNMENT.finditer(text):
            if not re.search(r"[-+*/0-9)][ ]?$", text[max(0, found.start() - 2) : found.start()]) or (
                text[found.start() - 1] == " " and text[found.start() - 2].isdigit()
            ):
                self._equation(found, text, line.offset)

    def _answer(self, offset: int) -> Answer:
        self.answer = self.answer or Answer(offset)
        return self.answer

    def _variable(self, name: str) -> str | None:
        return self.spelling.get(name) or self.spelling.get(name.casefold())

    def _is_objective(self, name: str) -> bool:
        return name.casefold() == self.objective.casefold() or bool(_OBJECTIVE.fullmatch(name))

    def _entry(self, text: str, offset: int) -> Entry | None:
        return read_entry(re.sub(r"[$€£]| ?(/) ?", r"\1", text.strip()), offset, self.reading)

    def _assign(self, name: str, entry: Entry | None) -> None:
        if entry and (variable := self._variable(name)):
            self._answer(entry.offset).values[variable] = entry
        elif entry and self._is_objective(name.lstrip("-")):
            answer = self._answer(entry.offset)
            # The problem's own name for the objective outranks a w or a z' along the way.
            if answer.objective is None or name.casefold() in (self.objective.casefold(), "z"):
                answer.objective = entry._replace(value=-entry.value) if name[0] == "-" else entry

    def _tuple(self, found: re.Match[str], offset: int) -> None:
        parts = found["values"].split(";") if ";" in found["values"] else found["values"].split(",")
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
        if not self._variable(name) and not self._is_objective(name.lstrip("-")):
            return None
        rest = re.split(r",(?![0-9])|;| and ", text[position : position + 400])[0]
        for part in re.split("[=≈]", rest):
            if is_date(part.strip()):
                raise self.reading.source.error(offset + position, *date_message(part.strip()))
            if value := _VALUE.match(part):
                return self._assign(name, self._entry(value[1], offset + position + value.start(1)))
            position += len(part) + 1
        if rest.strip() and not re.search(r"(?<![0-9])[^\W\d]|[0-9][a-zA-Z][0-9]|[0-9][tMλ]\b|[(\[∞]", rest):
            raise self.reading.source.error(
                offset + found.end(),
                f"the value of {name} cannot be read",
                "Write a number such as 3/2 or 1.5.",
                len(rest),
            )
        return None
