"""Why a move is not allowed, in this tableau's own numbers."""

from __future__ import annotations

from lpteach.methods.legality import Objection
from lpteach.methods.ratio import OWN_BOUND, dual_test, primal_test
from lpteach.model.tableau import Tableau
from lpteach.report.document import name
from lpteach.report.moves import Words, first_reason, second_reason
from lpteach.report.voice import Voice, capital, names


def objection_text(objection: Objection, voice: Voice) -> str:
    fault, choice, row, column, victim = objection
    tableau = choice.position.tableau
    w = Words(tableau, row, column, voice)
    if fault == "already-basic":
        return f"{w.entering} is basic already, so it cannot enter."
    if fault == "not-basic":
        return (
            f"{w.entering} is not basic, so it cannot leave. The basic variables are"
            f" {names(map(tableau.name, tableau.basis))}."
        )
    if fault == "zero":
        return f"The {voice.entry} for {w.entering} in the {w.leaving} {voice.row} is 0, and one cannot pivot on 0."
    if fault == "not-improving" or (
        fault == "not-the-method's" and choice.kind == "level" and column is not None and tableau.price(column)
    ):
        effect = "would make {} worse" if column is not None and tableau.price(column) else "would not improve {}"
        return (
            f"{w.entering} {effect.format(w.z)}: its {voice.entry} in {w.top} is {w.price}, and only a {w.improving}"
            " one improves it."
        )
    if fault == "not-negative":
        rows = names((tableau.name(tableau.basis[i]) for i in choice.candidates), "or")
        return (
            f"{w.leaving} is {w.rhs}, which is not negative. While a {voice.rhs} is negative a dual step comes first,"
            f" and {rows} must leave."
        )
    if fault == "not-the-method's":
        rule = "Criss-cross goes by the lowest index" if "cross" in choice.kind else "This stage does not allow that"
        own = (first_reason, second_reason)[: 1 if None in (row, column) else 2]
        return " ".join([f"{rule}.", *(reason(tableau, choice.preferred, voice) for reason in own)])
    assert row is not None and column is not None
    if fault == "negative-entry":
        return (
            f"{w.leaving} rises as {w.entering} grows, so it sets no limit: its {voice.entry} {w.entry} is"
            f" {voice.signed(-1)} and has no part in the ratio test."
        )
    if fault == "positive-entry":
        value = voice.num(tableau.rhs(row) / tableau.entry(row, column))
        return (
            f"{w.entering} would become {value}: a dual step needs a {voice.signed(-1)} {voice.entry} in the"
            f" {w.leaving} {voice.row}, and this one is {w.entry}."
        )
    assert victim is not None
    return _ratio_objection(tableau, row, column, victim, fault == "dual-ratio", voice)


def _ratio_objection(tableau: Tableau, row: int, column: int, victim: int, dual: bool, voice: Voice) -> str:
    objective = tableau.objective
    if dual:
        ratios = dual_test(tableau, row).ratios
        after = voice.num(voice.row_sign(objective) * tableau.pivot(row, column).price(victim))
        return (
            f"{capital(voice.objective_row(objective))} would get {after} for {name(tableau.name(victim))} and stop"
            f" being optimal: its ratio {voice.num(ratios[victim])} is smaller than {voice.num(ratios[column])}."
        )
    ratios = primal_test(tableau, column).ratios
    step, least = ratios[row], voice.num(ratios[victim])
    if victim == OWN_BOUND:
        return f"{name(tableau.name(column))} would become {voice.num(step)}, past its own upper bound {least}."
    value = tableau.rhs(victim) - step * tableau.entry(victim, column)
    past = "" if value < 0 else ", past its upper bound"
    return (
        f"{name(tableau.name(tableau.basis[victim]))} would become {voice.num(value)}{past}: its ratio {least} is"
        f" smaller than {voice.num(step)}."
    )
