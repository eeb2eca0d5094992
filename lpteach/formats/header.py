"""Which line heads a tableau, and what each of its headings stands over."""

from __future__ import annotations

from collections.abc import Collection

from lpteach.formats.expression import Reading
from lpteach.formats.headings import ASIDE, CORNER, RATIO, RIGHT_SIDE, SHORT_NAME, bare
from lpteach.formats.lines import PageLine, readings
from lpteach.formats.table_rows import RawRow


class HeaderReader:
    def __init__(self, reading: Reading, variables: Collection[str], objective: str) -> None:
        self.reading = reading
        self.known = {name.casefold() for name in variables}
        self.objective = objective

    def is_header(self, line: PageLine) -> bool:
        names = [bare(piece) for piece in line.pieces]
        if len(names) < 2 or len(line.words) < len(names) or "=" in line.text.rstrip(" |=") or not all(names):
            return False
        if len(names) > 2 and CORNER.fullmatch(names[0]) and RIGHT_SIDE.fullmatch(names[-1]):
            return True
        patterns = (SHORT_NAME, CORNER, ASIDE, RIGHT_SIDE, RATIO)
        likely = sum(
            name.casefold().rstrip("'") in self.known or any(p.fullmatch(name) for p in patterns) for name in names
        )
        return likely > len(names) * 2 / 3

    def slots(self, header: PageLine) -> list[tuple[str, str]]:
        """What each heading stands over: aside, variable, rhs, ratio, or a label."""
        slots = []
        names = [bare(piece) for piece in header.pieces]
        for k, name in enumerate(names):
            kind = "variable"
            if name.casefold() not in self.known and name.lstrip("-").casefold() != self.objective.casefold():
                kinds = (("label", CORNER), ("aside", ASIDE), ("rhs", RIGHT_SIDE), ("ratio", RATIO))
                kind = next((kind for kind, pattern in kinds if pattern.fullmatch(name)), kind)
                # A slack may be called b; the first of two such headings may name the basis.
                if kind == "rhs" and any(
                    RIGHT_SIDE.fullmatch(later) and later.casefold() not in self.known for later in names[k + 1 :]
                ):
                    kind = "variable" if len(name) == 1 and k else "label"
            slots.append((kind, name))
        return slots

    def completed(self, slots: list[tuple[str, str]], raws: list[RawRow]) -> list[tuple[str, str]]:
        """The header, with the corner word or the last heading that it may lack."""
        counts = [len(readings(raw.run, self.reading)[0]) for raw in raws]
        usual = max(set(counts), key=lambda count: (counts.count(count), -count))
        if not slots:
            return [("variable", "")] * (usual - 1) + [("rhs", "")]
        kinds = [kind for kind, _ in slots]
        needed = kinds.count("variable") + 1
        if (
            kinds[0] == "rhs"
            and kinds.count("label") == 0
            and any(raw.label for raw in raws)
            and slots[0][1].lower() in ("xb", "x_b")
        ):
            slots, kinds = [("label", ""), *slots[1:]], ["label", *kinds[1:]]
        if (
            max(counts) == needed - 1
            and kinds[0] == "variable"
            and slots[0][1].casefold() not in self.known
            and not SHORT_NAME.fullmatch(slots[0][1])
        ):
            slots, kinds = slots[1:], kinds[1:]
        if "rhs" in kinds:
            if min(counts) > needed and kinds[-1] == "rhs" and len(slots[-1][1]) == 1 and "aside" not in kinds:
                return [*slots[:-1], ("variable", slots[-1][1]), ("rhs", "")]
            return slots
        last = max((k for k, kind in enumerate(kinds) if kind == "variable"), default=-1)
        if (
            last >= 0
            and max(counts) == needed - 1
            and slots[last][1].casefold() not in self.known
            and not SHORT_NAME.fullmatch(slots[last][1])
        ):
            return [*slots[:last], ("rhs", ""), *slots[last + 1 :]]
        place = kinds.index("variable") if last >= 0 and _rhs_comes_first(slots, raws) else last + 1
        return [*slots[:place], ("rhs", ""), *slots[place:]]


def _rhs_comes_first(slots: list[tuple[str, str]], raws: list[RawRow]) -> bool:
    """Judged by where each labelled row has the 1 of its basic variable."""
    names = [name.casefold() for kind, name in slots if kind == "variable"]
    places = [
        (raw.run, names.index(raw.label.casefold()))
        for raw in raws
        if raw.label.casefold() in names and len(raw.run) == len(names) + 1
    ]
    here, after = (sum(run[j + k].text.strip("*()[]") == "1" for run, j in places) for k in (0, 1))
    return after > here
