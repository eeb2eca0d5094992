"""A run told as a worked solution, one step at a time."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, NamedTuple

from lpteach.analysis.optima import Optima, other_optima
from lpteach.methods import steps as record
from lpteach.methods.ratio import OWN_BOUND
from lpteach.methods.steps import Move, Pivoted, Step, Stopped, Verdict
from lpteach.model.problem import Problem
from lpteach.model.tableau import Tableau
from lpteach.report import stages
from lpteach.report.document import Block, Heading, say
from lpteach.report.moves import basic_solution, reasons, row_operations
from lpteach.report.problems import layout_note, standard
from lpteach.report.tableaus import ratios_in_words, tableau_grid
from lpteach.report.verdicts import answer
from lpteach.report.voice import Voice, capital, names

if TYPE_CHECKING:
    from lpteach.report.duality import Mirrored

MOST_CELLS_READ = 3_000  # rows × columns in a tableau that a person might still read


class Detail(NamedTuple):
    show: str = "steps"
    rule: str = "dantzig"
    show_dual: bool = False
    mirror: bool = False
    inverse: str | None = None
    node_tableaus: bool = False


def cells(problem: Problem) -> int:
    return len(problem.constraints) * (len(problem.variables) + len(problem.constraints))


def optima_of(verdict: Verdict, show: str) -> Optima | None:
    """Left undecided where only the answer to a large problem is wanted."""
    return (
        other_optima(verdict)
        if show != "answer" or cells(verdict.problem) <= (200 if verdict.problem.integers else MOST_CELLS_READ)
        else None
    )


class Narrator:
    def __init__(self, voice: Voice, detail: Detail) -> None:
        self.voice, self.detail = voice, detail
        self.verdict: Verdict | None = None
        self.revised = self.in_node = False
        self.mirrored: Mirrored | None = None
        self.last: Stopped | None = None
        self.previous: Pivoted | None = None
        self.nodes: list[record.NodeClosed] = []

    def tell(self, steps: Iterable[Step]) -> Iterator[Block]:
        for step in steps:
            yield from self.step(step)

    def step(self, step: Step) -> Iterator[Block]:
        voice, in_full = self.voice, self.detail.show == "steps"
        if isinstance(step, record.Started):
            self.revised = step.engine == "revised"
            yield from stages.method(step, self.detail.rule)
            if in_full:
                yield from standard(step.form, step.basis, voice, step.given_basis)
            if self.detail.show != "answer" and not self.revised:
                yield from layout_note(step.form.problem, voice)
            if in_full and step.given_basis:
                yield say(f"The starting basis is {names(step.form.columns[j].name for j in step.basis)}.")
        elif isinstance(step, Verdict):
            yield from self._verdict(step)
        elif isinstance(step, Stopped) and not in_full:
            self.last = step
        elif in_full:
            yield from (
                self._integer_step(step)
                if isinstance(step, _INTEGER_STEPS)
                else ()
                if self.in_node
                else self._lp_step(step)
            )

    def _lp_step(self, step: Step) -> Iterator[Block]:
        voice = self.voice
        if isinstance(step, Pivoted | Stopped):
            yield from self.tableau(step)
        elif isinstance(step, record.PricedOut):
            if not self.revised:
                yield from stages.priced_out(step, voice, with_grid=not voice.style.zj_row)
        elif isinstance(step, record.PhaseBegun):
            yield from stages.phase_begun(step, voice)
        elif isinstance(step, record.ArtificialsAdded):
            yield from stages.artificials_added(step, voice)
        elif isinstance(step, record.LimitAdded):
            yield from stages.limit_added(step, voice)
        elif isinstance(step, record.Flipped):
            yield from stages.flipped(step, voice)
        elif isinstance(step, record.RayNoted):
            yield from stages.ray_noted(step, voice)
        elif isinstance(step, record.RowDropped):
            yield from stages.row_dropped(step, voice)
        elif isinstance(step, record.CycleMet):
            yield from stages.cycle_met(step, voice)

    def _integer_step(self, step: Step) -> Iterator[Block]:
        from lpteach.report import integer

        if isinstance(step, record.NodeClosed):
            self.nodes.append(step)
        elif isinstance(step, record.NodeOpened):
            self.in_node = not self.detail.node_tableaus
        yield from integer.told(step, self.voice)

    def heading(self, number: int) -> Heading:
        return Heading(f"{'Iteration' if self.revised else capital(self.voice.tableau)} {number}", 3, number)

    def tableau(self, step: Pivoted | Stopped) -> Iterator[Block]:
        voice, tableau, move = self.voice, step.tableau, step.move
        yield self.heading(step.number)
        yield from self.drawn(tableau, move)
        sentences = [basic_solution(tableau, voice)] * voice.explain
        if move and voice.style.dictionary and not self.revised:
            sentences.append(ratios_in_words(tableau, move, voice))
        yield say(
            *sentences,
            *(reasons(tableau, step.move, voice) if isinstance(step, Pivoted) else stages.stop_reasons(step, voice)),
        )
        if self.mirrored and move:
            yield from self.mirrored.follow(tableau, move, voice)
        if isinstance(step, Pivoted):
            self.previous = step
            if voice.explain and not self.revised and step.move.row not in (None, OWN_BOUND):
                yield row_operations(tableau, step.move.row or 0, step.move.column or 0, voice)
        if self.detail.show_dual:
            from lpteach.report.duality import dual_solution

            yield from dual_solution(tableau, voice)

    def drawn(self, tableau: Tableau, move: Move | None) -> Iterator[Block]:
        if self.revised:
            from lpteach.report.revised import iteration

            yield from iteration(tableau, move, self.previous, self.detail.inverse, self.voice)
        elif self.detail.mirror:
            from lpteach.report.duality import Mirrored

            if self.mirrored is None:
                self.mirrored = Mirrored(tableau)
                yield from self.mirrored.introduction(tableau, self.voice)
            yield self.mirrored.beside(tableau, move, self.voice)
        else:
            yield tableau_grid(tableau, self.voice, move)

    def _verdict(self, verdict: Verdict) -> Iterator[Block]:
        self.verdict = verdict
        if self.last and self.detail.show == "last":
            yield from self.tableau(self.last)
        if len(self.nodes) > 1:
            from lpteach.report.integer import tree

            yield from tree(self.nodes, verdict.problem, self.voice)
        yield from answer(verdict, optima_of(verdict, self.detail.show), self.voice)
        if self.detail.show_dual or self.detail.mirror:
            from lpteach.report.duality import strong_duality

            yield from strong_duality(verdict, self.voice)


_INTEGER_STEPS = (
    record.Prepared,
    record.CutMade,
    record.CutsStalled,
    record.NoMultiple,
    record.SearchingForPoint,
    record.NodeOpened,
    record.NodeClosed,
)
