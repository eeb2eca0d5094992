"""A page judged in order: its set-up, each choice, each tableau, and its conclusion."""

from __future__ import annotations

from itertools import pairwise
from math import inf

from lpteach.formats.page import Page
from lpteach.methods.steps import Verdict
from lpteach.model.numbers import WithM
from lpteach.teaching.marking.aims import priced
from lpteach.teaching.marking.answer import answer_mistakes, says_something
from lpteach.teaching.marking.choices import Demands, judge_pivot
from lpteach.teaching.marking.ending import answer_follows, positive_artificials, stopped_early, verdicts_shown
from lpteach.teaching.marking.findings import Cause, Inferred, Marked, Mistake, score
from lpteach.teaching.marking.follow import TRUE
from lpteach.teaching.marking.setup import Setup
from lpteach.teaching.marking.trail import Stop, Trail
from lpteach.teaching.marking.work import RHS, Work, bases


class Walk:
    def __init__(
        self, page: Page, pages: list[Work], setup: Setup, verdict: Verdict, demands: Demands, flipped: frozenset[str]
    ) -> None:
        self.page, self.setup, self.verdict, self.demands = page, setup, verdict, demands
        self.trail = Trail(verdict.problem, page.source, setup, flipped)
        self.mistakes: list[Mistake] = []
        self.carried: list[Mistake] = []
        self.inferred: list[Inferred] = []
        self.kinds: list[str] = []  # of the pivots
        self.pivots_missing = 0
        self.stops = [self.trail.first(pages[0])]
        self._structure(self.stops[0])
        self._keep(self.stops[0])
        for work in pages[1:]:
            before, stop = self.stops[-1], self._next(work)
            self._between(before, stop)
            self.stops.append(stop)
            self._keep(stop)
        self._method()
        self._conclusion()

    def _at(self, stop: Stop, mistake: Mistake) -> Mistake:
        """Placed on a tableau: at the cell or row that it names, if it names one."""
        cells = dict(zip(stop.basis, stop.work.rows)).get(mistake.row or "") or stop.work.objectives[0][1]
        entry = cells.get(mistake.column or RHS) if mistake.row or mistake.column else None
        offset = entry.offset if entry else stop.work.table.offset
        return mistake._replace(tableau=stop.work.number, line=self.page.source.line(offset), offset=entry and offset)

    def _add(self, stop: Stop, mistake: Mistake) -> None:
        self.mistakes.append(self._at(stop, mistake))
        self.trail.faulty = True

    def _keep(self, stop: Stop) -> None:
        if all(stop.work.labels):
            for label, basic in zip(stop.work.labels, stop.basis):
                if label != basic and not any(
                    m.cause == "label" and {m.said, m.row} == {label, basic} for m in self.mistakes
                ):
                    self._add(
                        stop, Mistake("arithmetic" if stop.work.number > 1 else "setup", "label", row=basic, said=label)
                    )
        self.mistakes += stop.mistakes
        self.trail.faulty = bool(self.mistakes)
        if self.mistakes:
            self.carried += stop.carried
        elif stop.carried and Inferred("drift") not in self.inferred:
            self.inferred.append(Inferred("drift"))

    def _structure(self, stop: Stop) -> None:
        work, setup = stop.work, self.setup
        data = (len(setup.variables.columns) + 1) * (len(work.rows) + 1)
        if len(stop.mistakes) + len(setup.missing) > max(3, data // 2):
            stop.carried, stop.mistakes = stop.carried + stop.mistakes, []
            return self._add(stop, Mistake("setup", "other-problem"))
        for row in setup.missing:
            self._add(stop, Mistake("setup", "missing-row", broken=row))
        for i in setup.no_surplus:
            self._add(stop, Mistake("setup", "no-surplus", row=stop.basis[i]))
            self.mistakes[-1] = self.mistakes[-1]._replace(offset=None)  # no cell that is there is wrong
        for i in setup.extra:
            self._add(stop, Mistake("setup", "extra-row", row=stop.basis[i]))
        return None

    def _next(self, work: Work) -> Stop:
        before = self.stops[-1]
        if unknown := [name for name in work.columns if name not in self.setup.roles]:
            message = f"this tableau has a column {unknown[0][:40]} that the first one lacks"
            raise self.page.source.error(
                work.table.offset, message, "Keep the same names throughout, and one problem to a page."
            )
        best: tuple[int, Stop] | None = None
        for _, basis in zip(range(12), bases(work, before.basis)):
            if len(basis) > len(before.basis):
                raise self.page.source.error(
                    work.table.offset,
                    "this tableau has more rows than the one before",
                    "Part tableaus by a blank line.",
                )
            stop = self.trail.next(before, work, basis)
            count = len(stop.mistakes) + sum(bool(label) and label != basic for label, basic in zip(work.labels, basis))
            count += 0 if stop.truth or self.mistakes else len(work.columns)
            if best is None or count < best[0]:
                best = count, stop
            if count <= all(work.labels):
                break
        if best is None:
            raise self.page.source.error(
                work.table.offset, "the basis of this tableau cannot be told", "Label each row with its basic variable."
            )
        return best[1]

    def _between(self, before: Stop, stop: Stop) -> None:
        """The choice made on one tableau, as the next shows it."""
        roles = self.setup.roles
        entering, leaving = (
            [name for name in stop.basis if name not in before.basis],
            [name for name in before.basis if name not in stop.basis],
        )
        if len(leaving) > len(entering):
            dropped = [
                name
                for name in leaving
                if not any(
                    cell.true
                    for column, cell in before.rows[name].items()
                    if roles.get(column) != "artificial" and column != name
                )
            ]
            leaving = [name for name in leaving if name not in dropped]
        if len(leaving) > len(entering) and not self.mistakes:
            positive = roles[leaving[0]] == "artificial" and before.rows[leaving[0]][RHS].written > 0
            return self._add(
                before,
                (
                    Mistake("conclusion", "artificial-ignored", row=leaving[0])
                    if positive
                    else Mistake("arithmetic", "missing-row", row=leaving[0])
                ),
            )
        if any(top.aim.kind == "w" for top in before.tops) and not any(top.aim.kind == "w" for top in stop.tops):
            positive_rows = [name for name in positive_artificials(self.trail, stop) if stop.rows[name][RHS].true]
            if positive_rows:
                self._add(stop, Mistake("conclusion", "artificial-ignored", row=positive_rows[0]))
        if entering:
            self._unpriced(before, stop)
        if len(entering) == len(leaving) == 1 and entering[0] in before.work.columns:
            self._choice(before, entering[0], leaving[0])
        elif entering:
            self.inferred.append(Inferred("skipped", (str(before.work.number), str(stop.work.number))))
            if not self.mistakes and stop.truth is None:
                self._add(before, Mistake("leaving", "singular"))
        return None

    def _unpriced(self, before: Stop, stop: Stop | None) -> None:
        """A row that was not priced out is a mistake once it is used, unless the next tableau has it right."""
        for k, top in enumerate(before.tops):
            later = next((other for other in stop.tops if other.aim.kind == top.aim.kind), None) if stop else None
            if not top.priced_out and not any(mistake.cause == "not-priced-out" for mistake in self.mistakes):
                right = priced(top.aim.objective, self.setup, before.body(TRUE), before.work.columns)
                before.tops[k] = top._replace(
                    row={name: cell._replace(true=right[name]) for name, cell in top.row.items()}
                )
                if stop and later and not any(later.row[basic].written for basic in stop.basis):
                    stop.tops[stop.tops.index(later)] = later._replace(priced_out=True)
                    continue
                self.trail.whole_row(before, top, before.work.objectives[k][1], "not-priced-out", right)
                self.mistakes.append(before.mistakes[-1])
                self.trail.faulty = True

    def _choice(self, before: Stop, entering: str, leaving: str) -> None:
        views = [view for top in before.deciding for view in self.trail.views(before, top, entering)]
        if before.deciding[0].aim.kind == "w" and any(
            before.rows[basic][RHS].written for basic in before.basis if self.setup.roles[basic] == "artificial"
        ):
            views = self.trail.views(before, before.deciding[0], entering)
        same_phase = [stop for stop in self.stops if stop.deciding[0].aim.kind == before.deciding[0].aim.kind]
        met = [frozenset(stop.basis) for stop, after in pairwise(same_phase) if set(stop.basis) != set(after.basis)]
        cycled = len(set(met) | {frozenset(before.basis)}) <= len(met)
        feasible = not views[0].negative_rows()
        anchor = next(
            (stop for stop in same_phase if feasible == all(row[RHS].written >= 0 for row in stop.rows.values())),
            before,
        ).basis
        kind, mistake = judge_pivot(views, entering, leaving, self.demands, anchor, cycled)
        self.kinds.append(kind)
        strayed = any(earlier.kind in ("entering", "leaving") or earlier.cause == "m-sign" for earlier in self.mistakes)
        if mistake and strayed and not feasible and views[0].improving() and mistake.cause != "rule":
            self.carried.append(self._at(before, mistake._replace(cause="carried")))
        elif mistake:
            self._add(before, mistake)

    def _method(self) -> None:
        first, wanted = self.stops[0], self.demands.method
        aims = {top.aim.kind for stop in self.stops for top in stop.tops}
        start = self.trail.views(first, first.tops[0])[-1]
        limited = any(isinstance(row[RHS].written, WithM) for row in first.rows.values())
        used = "big-m" if "M" in aims else "two-phase" if "w" in aims else "primal"
        if used == "primal" and (limited or start.negative_rows()):
            used = "generalized" if start.improving() and not limited else "dual"
        used = "criss-cross" if wanted == "criss-cross" else used
        self.inferred.insert(0, Inferred("method", (used,)))
        if (
            "artificial" in [self.setup.roles[basic] for basic in first.basis]
            and aims == {"z"}
            and self.setup.initial
            and not self.mistakes
        ):
            self._add(first, Mistake("setup", "method", said="no-penalty"))
        plain_start = used == "primal" and (wanted != "dual" or not start.improving())
        fits = {"primal": ("two-phase", "big-m"), "generalized": ("dual",)}.get(wanted or "", ())
        if wanted in (None, "auto", used) or plain_start or used in fits or not self.setup.initial:
            return
        cause: Cause = "not-dual-feasible" if wanted == "dual" and used == "generalized" else "method"
        self.mistakes.insert(0, self._at(first, Mistake("setup", cause, on=start, said=used, right=wanted or "")))

    def _conclusion(self) -> None:
        last, source = self.stops[-1], self.page.source
        answer = self.page.answer if says_something(self.page.answer) else None
        wrong = answer_mistakes(answer, self.verdict, source) if answer else []
        if answer is None or wrong:
            self._unpriced(last, None)
        readable = verdicts_shown(self.trail, last, self.mistakes, by_dual_steps=self.kinds[:1] == ["dual"])
        follows = answer is None or answer_follows(answer, self.trail, last, readable)
        stuck = positive_artificials(self.trail, last)
        carried = [mistake._replace(cause="carried") for mistake in wrong]
        if answer and not wrong:
            self.inferred += [Inferred("skipped", (str(last.work.number), ""))] * (not readable and not self.mistakes)
        elif not readable and follows:
            mistake, self.pivots_missing = stopped_early(self.trail, last, by_dual_steps=set(self.kinds) == {"dual"})
            self._add(last, mistake)
            self.carried += carried
        elif answer is None:
            self.inferred.append(Inferred("no-answer"))
            if not self.mistakes and (status := self.verdict.certificate.status) not in readable:
                self._add(last, Mistake("conclusion", "verdict", said=min(readable), right=status))
        elif stuck and readable == {"infeasible"} and answer.status not in ("infeasible", "unbounded"):
            found = last.rows[stuck[0]][RHS].written
            self.mistakes.append(
                wrong[0]._replace(cause="artificial-ignored", row=stuck[0], found=found, expected=None)
            )
        elif follows and self.mistakes:
            self.carried += carried
        elif not (follows and Inferred("drift") in self.inferred):
            self.mistakes += wrong

    def marked(self) -> Marked:
        setup, first = self.setup, self.stops[0]
        conventions = {
            (top.aim.kind, top.aim.row > 0, top.aim.corner > 0): top for stop in self.stops for top in stop.tops
        }
        inferred = [
            Inferred(
                "objective",
                (
                    kind,
                    "zj - cj" if row else "cj - zj",
                    "+" if corner else "-",
                    "dictionary" * first.work.table.dictionary,
                ),
            )
            for kind, row, corner in conventions
        ]
        inferred += [
            Inferred("added", (role, *names))
            for role in ("slack", "surplus", "artificial")
            if (names := [name for name in setup.roles if setup.roles[name] == role])
        ]
        inferred += [Inferred("renamed", pair) for pair in setup.variables.renamed.items()] + [
            Inferred("later-start")
        ] * (not setup.initial)
        mistakes = sorted(
            self.mistakes,
            key=lambda m: (m.tableau or inf, m.kind not in ("setup", "arithmetic"), m.line or 0),
        )
        mark = score(mistakes, len(self.stops), len(self.kinds), self.pivots_missing)
        notes = (self.inferred[0], *inferred, *self.inferred[1:])
        return Marked(
            self.page.source.path,
            tuple(mistakes),
            tuple(self.carried),
            notes,
            mark,
            tuple(self.page.tables),
            (),
            self.verdict.certificate.status,
        )
