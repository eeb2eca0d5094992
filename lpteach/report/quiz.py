"""The quiz in words: its questions, what is said of each answer, and the score."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from lpteach.model.problem import Problem
from lpteach.report.document import Block, name, say, strong
from lpteach.report.mistakes import message
from lpteach.report.moves import Words, choice_reasons, first_reason, second_reason
from lpteach.report.objections import objection_text
from lpteach.report.voice import Voice, names, verb
from lpteach.teaching.tutor import events as told

_PRACTISE = {
    "optimal": "telling whether a tableau is optimal",
    "entering": "choosing the entering variable",
    "leaving": "choosing the leaving variable",
    "source": "choosing a fractional row",
    "pivot-row": "dividing the pivot row",
    "solution": "reading the solution from the last tableau",
}


def question_text(question: told.Question, problem: Problem, voice: Voice) -> str:
    topic, at, move = question
    tableau = at.tableau
    w = Words(tableau, move and move.row, move and move.column, voice)
    if topic == "optimal":
        return f"Is this {voice.tableau} optimal{' for phase 1' * (at.phase == 1)}? (yes or no; Enter passes)"
    if topic == "pivot-row" and voice.style.dictionary:
        return f"What is the pivot line now? Solve it for {w.entering}, as in: {w.entering} = 3 - 1/2 {w.leaving}"
    if topic == "pivot-row":
        return (
            "What is the pivot row now? Give its entries under"
            f" {' '.join(name(tableau.name(j)) for j in tableau.columns)}, then its right-hand side."
        )
    if topic == "solution":
        return f"What is the solution? Give {names(problem.names)}, or say infeasible or unbounded."
    if topic == "source":
        return "The point is not whole. Which fractional variable do you take?"
    return f"Which variable {'enters' if topic == 'entering' else 'leaves'}?" + " (none, if none can)" * bool(move)


def grade_text(graded: told.Graded, problem: Problem, voice: Voice) -> Iterator[str]:
    (topic, at, half), move = graded.question, graded.move
    tableau = at.tableau
    yield strong("Right." if graded.right else "Passed." if graded.passed else "Not quite.")
    if graded.right:
        return
    if graded.objection:
        yield objection_text(graded.objection, voice)
        if graded.objection.fault == "not-the-method's" and "cross" in graded.objection.choice.kind:
            return  # that gave the right choice already
    if topic == "optimal":
        negative, improving = (
            [tableau.name(tableau.basis[i]) for i in tableau.negative_rows()],
            [tableau.name(j) for j in tableau.improving()],
        )
        sign, top = f"{voice.improving(tableau.objective)} {voice.entry}", voice.objective_row(tableau.objective)
        faults = [f"{names(negative)} {verb(negative, 'is', 'are')} negative"] * bool(negative) + [
            f"{top} has a {sign} for {names(improving)}"
        ] * bool(improving)
        yield (
            f"It is not: {', and '.join(faults)}."
            if faults
            else f"It is: {top} has no {sign}, and no {voice.rhs} is negative."
        )
    elif topic == "solution":
        yield from (message(mistake, problem, voice, False) for mistake in graded.mistakes)
    elif topic == "pivot-row" and move and move.row is not None and move.column is not None:
        after = tableau.pivot(move.row, move.column)
        if voice.style.dictionary:
            terms = {after.name(j): -a for j, a in after.row(move.row).items() if j != move.column}
            yield f"It is {name(after.name(move.column))} = {voice.sum(terms, after.rhs(move.row), True)}."
        else:
            numbers = [*(after.entry(move.row, j) for j in after.columns), after.rhs(move.row)]
            yield (
                f"Divide the old row by the pivot, {voice.num(tableau.entry(move.row, move.column))}. That gives"
                f" {voice.vector(numbers)}."
            )
    elif move and graded.choice:
        yield from (
            choice_reasons(graded.choice, move, voice)
            if topic == "source"
            else [(second_reason if half else first_reason)(tableau, move, voice)]
        )


def score_text(score: told.Score) -> Block:
    missed = Counter(topic for topic, right in score.results if not right)
    right = len(score.results) - sum(missed.values())
    advice = (
        "To practise: " + "; ".join(_PRACTISE[topic] for topic, _ in missed.most_common()) + "."
        if missed
        else "There is nothing to practise here."
    )
    return say(strong(f"Score: {right} of {len(score.results)}."), advice)
