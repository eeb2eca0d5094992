"""Marking a worked solution, under the kindest of the ways in which it can be read."""

from __future__ import annotations

from contextlib import suppress
from functools import partial
from itertools import chain

from lpteach.formats.page import Page
from lpteach.methods.steps import Verdict
from lpteach.model.diagnostics import InputError
from lpteach.teaching.marking.answer import answer_mistakes, says_something
from lpteach.teaching.marking.choices import Demands
from lpteach.teaching.marking.findings import Inferred, Marked, score
from lpteach.teaching.marking.multiples import keeps_multiples, mark_divided
from lpteach.teaching.marking.setup import Setup, as_first, as_later, faults, variables_of
from lpteach.teaching.marking.walk import Walk
from lpteach.teaching.marking.work import Work, bases, whole_pivots, works

MOST_TABLEAUS = 200


def mark_solution(page: Page, verdict: Verdict, demands: Demands) -> Marked:
    source, problem, answer = page.source, verdict.problem, page.answer
    if not page.tables:
        if answer is None or not says_something(answer):
            raise source.error(
                0,
                "there is nothing to mark: no tableau, dictionary or answer was found",
                "`lpteach check --template` writes a page to fill in.",
            )
        mistakes = answer_mistakes(answer, verdict, source)
        return Marked(
            source.path,
            tuple(mistakes),
            (),
            (Inferred("answer-only"),),
            score(mistakes, 0, 0, 0),
            outcome=verdict.certificate.status,
        )
    if len(page.tables) > MOST_TABLEAUS:
        raise source.error(
            page.tables[MOST_TABLEAUS].offset,
            f"the page has more than {MOST_TABLEAUS} tableaus, which is the limit",
            "Hand in one problem to a page.",
        )
    pages = works(page.tables, problem, source)
    mark = partial(_marked, page, verdict, demands)
    if not keeps_multiples(pages):
        return mark(pages)
    readings = [mark_divided(pages, mark)]
    with suppress(InputError):  # what looks like a multiple may be a slip
        readings.insert(0, mark(pages))
    return min(readings, key=lambda marked: len(marked.mistakes))


def _marked(page: Page, verdict: Verdict, demands: Demands, written: list[Work]) -> Marked:
    pages = whole_pivots(written)
    setup = _setup(pages[0], page, verdict)
    best = Walk(page, pages, setup, verdict, demands, frozenset())
    # A corner that starts at zero, or with a slip in it, leaves its sign open: take whichever reading is kinder.
    for kind in {top.aim.kind for stop in best.stops for top in stop.tops}:
        if any((mistake.row, mistake.column) == ("z", "rhs") for mistake in best.mistakes):
            other = Walk(page, pages, setup, verdict, demands, best.trail.flipped | {kind})
            best = (
                other if (len(other.mistakes), len(other.carried)) < (len(best.mistakes), len(best.carried)) else best
            )
    return best.marked()


def _setup(work: Work, page: Page, verdict: Verdict) -> Setup:
    problem = verdict.problem
    variables = variables_of(work, problem, page.source)
    best: tuple[int, Setup] | None = None
    for k, basis in zip(range(6), bases(work, ())):
        later = as_later(work, basis, problem, variables) if k < 2 and set(basis) & set(variables.columns) else iter(())
        for setup in chain([as_first(work, basis, problem, variables)], later):
            count = faults(work, setup) + (all(work.labels) and list(basis) != work.labels)
            if best is None or count < best[0]:
                best = count, setup
            if not count:
                return setup
    if best is None:
        raise page.source.error(
            work.table.offset, "the basis of this tableau cannot be told", "Label each row with its basic variable."
        )
    if best[1].missing and any(
        column != name for column, (name, _) in variables.columns.items() if column not in variables.renamed
    ):
        raise page.source.error(
            work.table.offset,
            "the substitutions in this tableau cannot be followed",
            "Keep one row for each constraint.",
        )
    return best[1]
