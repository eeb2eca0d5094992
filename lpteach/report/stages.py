"""The sentences for what happens between pivots: the choice of method, phases, pricing out, and how a run stops."""

from __future__ import annotations

from collections.abc import Iterator

from lpteach.methods.steps import (
    ArtificialsAdded,
    CycleMet,
    Flipped,
    LimitAdded,
    PhaseBegun,
    PricedOut,
    RayNoted,
    RowDropped,
    Started,
    Stopped,
)
from lpteach.model.numbers import ONE, M
from lpteach.report.document import TIE, Block, Heading, formulas, name, say, strong
from lpteach.report.moves import RULE_NAMES, reasons
from lpteach.report.problems import objective_line
from lpteach.report.tableaus import first_written, tableau_grid
from lpteach.report.voice import Voice, capital, listed, names, row_label, verb

METHOD_NAMES = {
    "primal": "primal simplex",
    "two-phase": "two-phase simplex",
    "big-m": "Big-M",
    "dual": "dual simplex",
    "generalized": "generalized simplex",
    "revised": "revised simplex",
    "bounded": "bounded-variable simplex",
    "criss-cross": "criss-cross",
    "branch-and-bound": "branch and bound",
    "gomory": "Gomory's cutting planes",
}


def method(step: Started, rule: str) -> Iterator[Block]:
    asked, used, engine = step[:3]
    by_rule = "" if rule == "dantzig" or engine == "criss-cross" else f", with {RULE_NAMES[rule]}"
    sentences = [strong(f"Method: {METHOD_NAMES[used]}{by_rule}.")]
    start = "The given basis" if step.given_basis else "The slack basis"
    if engine not in METHOD_NAMES:
        sentences.append(
            "The problem is large and only its answer is wanted, so HiGHS proposed a basis in floating point. "
            "That basis was factored in exact arithmetic, and exact pivots went on from it wherever it was wrong."
        )
    elif asked == "auto" or used != engine:
        if used != engine:
            sentences.append(
                f"The problem has integer variables. Its LP relaxation is solved first, by {METHOD_NAMES[engine]}."
            )
        stalls = "is not feasible, and zero costs would stall the dual method on so large a problem"
        why = {
            "primal": "is feasible",
            "dual": "is not feasible, but it is dual feasible (its objective row is already optimal)",
            "two-phase": stalls if step.dual_feasible else "is neither feasible nor dual feasible",
        }
        sentences.append(f"{start} {why[engine]}, so {METHOD_NAMES[engine]} was chosen.")
    elif engine in ("primal", "revised", "bounded") and not step.feasible:
        sentences.append(
            "It needs a feasible basis to start from and there is none at hand, so phase 1 finds one first."
        )
    elif engine in ("two-phase", "big-m") and step.feasible:
        sentences.append(f"{start} is feasible, so no artificial is needed and this is the primal simplex.")
    elif engine == "generalized":
        sentences.append("Dual steps are taken until the basis is feasible, then primal steps until it is optimal.")
    yield say(*sentences)


def artificials_added(step: ArtificialsAdded, voice: Voice) -> Iterator[Block]:
    rows = step.before.negative_rows()
    old, new = (names(tableau.name(tableau.basis[i]) for i in rows) for tableau in step)
    yield say(
        f"At this basis {old} {verb(rows, 'is', 'are')} negative. {verb(rows, 'Its row is', 'Their rows are')}"
        f" multiplied by -1 and given {verb(rows, 'the artificial', 'the artificials')} {new}."
    )


def limit_added(step: LimitAdded, voice: Voice) -> Iterator[Block]:
    before, after = step
    wrong = [before.name(j) for j in before.improving()]
    total = voice.sum({before.name(j): ONE for j in before.nonbasic})
    yield say(
        f"The dual method needs an optimal objective row to start from, but {names(wrong)} {verb(wrong, 'has', 'have')}"
        f" the wrong sign there. So the artificial constraint {total}{TIE}≤{TIE}{voice.num(M)} is added, with slack"
        f" {name(after.name(after.basis[-1]))}. M stands for a number larger than any other."
    )


def phase_begun(step: PhaseBegun, voice: Voice) -> Iterator[Block]:
    phase, tableau = step
    if phase is None:
        yield say("Each artificial is charged M, which stands for a number larger than any other:")
    else:
        yield Heading(f"Phase {phase}")
        first = "Phase 1 looks for a feasible point by driving the sum of the artificials to 0:"
        yield say(
            first if phase == 1 else "The artificial columns are dropped, and the problem's own objective comes back:"
        )
    yield formulas(objective_line(tableau.form, tableau.objective, voice))


def priced_out(step: PricedOut, voice: Voice, with_grid: bool) -> Iterator[Block]:
    tableau = step.tableau
    objective, raw = tableau.objective, first_written(tableau)
    paying = [j for j in tableau.basis if raw.prices[j]]
    if with_grid:
        yield Heading("Before pricing out", 3)
        yield tableau_grid(tableau, voice, top=raw)
    basic, top = names(map(tableau.name, paying)), voice.objective_row(objective)
    if voice.style.dictionary:
        yield say(
            f"{basic} {verb(paying, 'is', 'are')} basic, so {verb(paying, 'its line is', 'their lines are')}"
            f" substituted into {top}."
        )
        return
    multiples = listed(
        [
            f"{voice.factor(-voice.row_sign(objective) * raw.prices[j])}{TIE}×{TIE}the {name(tableau.name(j))} row"
            for j in paying
        ]
    )
    yield say(
        f"{basic} {verb(paying, 'is', 'are')} basic, so {top} must have 0 there. To price {verb(paying, 'it', 'them')}"
        f" out, add {multiples}."
    )


def stop_reasons(step: Stopped, voice: Voice) -> Iterator[str]:
    tableau, ending = step.tableau, step.ending
    objective = tableau.objective
    top, z = voice.objective_row(objective), name(objective.name)
    none_left = f"{capital(top)} has no {voice.improving(objective)} {voice.entry}"
    positive = {tableau.name(tableau.basis[i]): tableau.rhs(i) for i in tableau.artificial_rows() if tableau.rhs(i)}
    if step.move:
        yield from reasons(tableau, step.move, voice)
    if ending == "optimal":
        yield f"{none_left} and no {voice.rhs} is negative, so this {voice.tableau} is optimal."
        if zeros := [tableau.name(j) for j, x in tableau.values().items() if not x]:
            yield f"It is degenerate: {names(zeros)} {verb(zeros, 'is', 'are')} basic at 0."
    elif ending == "ray":
        yield f"{z} improves all the while, so it is unbounded."
    elif ending == "contradiction":
        yield f"That {voice.row} cannot hold with every variable non-negative, so no point is feasible."
    elif ending == "phase-one-feasible":
        yield f"{z} is 0, so every artificial is 0 and this basic solution is feasible. Phase 1 is over."
    elif ending == "phase-one-infeasible":
        yield (
            f"{none_left}, so {z} can go no lower than {voice.num(tableau.value)}. The artificials cannot all be 0, so"
            " no point is feasible."
        )
    elif ending == "artificial-positive":
        why = "That does not make the problem unbounded: no column lowers the multiple of M" if step.move else none_left
        yield f"{why}, and an artificial is still positive ({voice.values(positive)}). So no point is feasible."
    elif ending == "limit-binds":
        yield (
            f"This {voice.tableau} is optimal, but {z} improves as M grows. Only the artificial constraint holds it"
            " back, so it is unbounded."
        )
    elif ending == "feasible-with-ray":
        yield (
            f"No {voice.rhs} is negative, so this point is feasible. From it the ray found earlier makes {z} unbounded."
        )
    else:
        yield "The limit on pivots has been reached."


def flipped(step: Flipped, voice: Voice) -> Iterator[Block]:
    before, j, after = step
    formula = f"{name(before.name(j))}{TIE}= {voice.sum({after.name(j): -ONE}, before.form.uppers[j], True)}"
    where = "above" if j in before.basis else "at"
    yield say(
        f"{name(before.name(j))} is {where} its upper bound, so substitute {formula}. Its column changes sign, and the"
        " bound times that column comes off the right-hand side."
    )


def ray_noted(step: RayNoted, voice: Voice) -> Iterator[Block]:
    tableau = step.tableau
    yield say(
        f"{name(tableau.name(step.column))} could grow for ever and improve {name(tableau.objective.name)}, but no"
        " feasible point is known yet. The problem is either unbounded or infeasible; the next steps look for a"
        " feasible point."
    )


def row_dropped(step: RowDropped, voice: Voice) -> Iterator[Block]:
    tableau, i = step
    form, basic = tableau.form, name(tableau.name(tableau.basis[i]))
    column = form.columns[tableau.basis[i]]
    if column.role != "artificial":
        yield say(
            f"{basic}, the slack of an earlier cut, is basic again, so that cut no longer binds and its row is dropped."
        )
        return
    label = row_label(form.problem.constraints[form.rows[next(iter(column.entries))].source])
    yield say(
        f"The artificial {basic} is basic at 0, and its {voice.row} is 0 outside the artificials. Constraint {label} is"
        f" redundant: it follows from the others, and the {voice.row} is dropped."
    )


def cycle_met(step: CycleMet, voice: Voice) -> Iterator[Block]:
    yield say(
        strong("The method has cycled.")
        + f" {capital(voice.tableau)} {step.again} has the same basis as {voice.tableau} {step.first}, so the same"
        f" {step.again - step.first} pivots would repeat for ever. From here Bland's rule is used, which cannot"
        " cycle.",
        tone="note",
    )
