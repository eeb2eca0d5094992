"""Cuts and branches in words, and the tree."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import floor

from lpteach.methods.steps import (
    OBJECTIVE_ROW,
    CutMade,
    CutsStalled,
    NodeClosed,
    NodeOpened,
    NoMultiple,
    Prepared,
    SearchingForPoint,
    Step,
)
from lpteach.model.numbers import ONE
from lpteach.model.problem import Problem
from lpteach.report.document import TIE, Block, Cell, Heading, Role, Tree, formulas, name, say, strong
from lpteach.report.voice import Voice, counted, listed, names, row_label, verb

MOST_DRAWN = 300  # nodes


def told(step: Step, voice: Voice) -> Iterator[Block]:
    if isinstance(step, Prepared):
        yield from _prepared(step, voice)
    elif isinstance(step, CutMade):
        yield from _cut(step, voice)
    elif isinstance(step, CutsStalled):
        yield say(
            f"After {counted(step.made, 'cut')} the point is still fractional"
            f"{', and the numbers have grown too long to work with' * step.long_numbers}. Mixed-integer cuts need not"
            f" ever end, so they are set aside, and branch and bound takes over from the optimal {voice.tableau} of"
            " the relaxation."
        )
    elif isinstance(step, NoMultiple):
        yield say(
            "Relaxations alone do not settle the integer problem, and branching might never end. But the constraints"
            f" keep {voice.sum(step.terms)} from being whole, so no whole point is feasible."
        )
    elif isinstance(step, SearchingForPoint):
        yield say(
            "The relaxation is unbounded. That alone proves nothing about the integer problem: it is unbounded if it"
            " has any whole point at all, and infeasible if it has none. So the objective is set aside, and branching"
            " looks for one such point."
        )
    elif isinstance(step, NodeOpened):
        yield Heading(f"Node {step.number}")
        yield say(
            f"{voice.constraint(step.constraint)} is added to the optimal {voice.tableau} of node {step.parent}, and"
            " dual steps go on from there."
        )
    elif isinstance(step, NodeClosed):
        if step.parent == 0 or step.fate == "parent-bound":
            yield Heading(f"Node {step.number}")
        yield say(*_closed(step, voice))


def _prepared(step: Prepared, voice: Voice) -> Iterator[Block]:
    scaled = [f"{row_label(row)} by {voice.num(k)}" for row, k in zip(step.problem.constraints, step.scales) if k != 1]
    sentences = [f"A cut needs whole slacks, so first multiply constraint {listed(scaled)}."] * bool(scaled)
    sentences += [
        f"{name(x)} is free, so it is split in two: {name(x)}{TIE}= {voice.sum({plus: ONE, minus: -ONE})}."
        for x, (plus, minus) in step.splits.items()
    ]
    if step.rounded:
        sentences.append(f"The bounds on {names(step.rounded)} are rounded inwards to whole numbers.")
    if sentences:
        yield say(*sentences)


def _cut(step: CutMade, voice: Voice) -> Iterator[Block]:
    tableau, source = step.tableau, step.source
    part = source.value % 1
    if source.row == OBJECTIVE_ROW:
        own = {tableau.objective.name: source.scale}
        subject = voice.sum(own, -source.scale * tableau.form.problem.constant)
    else:
        subject = name(tableau.name(tableau.basis[source.row]))
    order = (
        "as chosen" if step.chosen else "the first fractional one, taking the objective and then the variables in order"
    )
    terms = " ".join(voice.term(a, name(tableau.name(j)), False) for j, a in source.entries.items())
    yield Heading(f"Cut {step.number}")
    yield say(f"{subject} must be whole, but it is {voice.num(source.value)}. Its row is the source, {order}:")
    yield formulas(f"{subject} {terms} = {voice.num(source.value)}")
    if step.pure:
        splits = [
            f"{voice.num(a)}{TIE}={TIE}{voice.num(floor(a))}{TIE}+{TIE}{voice.num(a % 1)}"
            for a in dict.fromkeys([*source.entries.values(), source.value])
            if a % 1
        ]
        yield say(
            f"Split each number into a whole part and a fraction: {listed(splits)}. At a whole point, the fractions on"
            " the left must make up at least the fraction on the right:"
        )
    else:
        whole = [tableau.name(j) for j in source.entries if j in step.whole]
        reduce = (
            f"For the integer {verb(whole, 'variable', 'variables')} {names(whole)}, keep the entry's fraction, less 1"
            f" if it is over {voice.num(part)}. "
        )
        yield say(
            "Some variables are continuous, so this is the mixed-integer cut, with fraction"
            f" f{TIE}={TIE}{voice.num(part)}. {reduce * bool(whole)}A positive entry stays as it is, and a negative one"
            f" is multiplied by -f/(1{TIE}-{TIE}f){TIE}={TIE}{voice.num(-part / (1 - part))}:"
        )
    yield formulas(f"{voice.sum({tableau.name(j): w for j, w in step.weights.items()})}{TIE}≥{TIE}{voice.num(part)}")
    slack = name(step.after.name(step.after.basis[-1]))
    yield say(
        f"In the problem's own variables, the cut is {strong(voice.constraint(step.constraint))}. It cuts off this"
        f" vertex and no whole point. It is added with slack {slack}, and dual steps follow."
    )


def _closed(node: NodeClosed, voice: Voice) -> Iterator[str]:
    if node.fate == "infeasible":
        yield "Its relaxation is infeasible, so it is pruned."
        return
    assert node.bound is not None
    bound = f"{voice.num(node.bound)} {voice.decimal(node.bound)}".rstrip()
    if node.point is None:
        yield (
            f"It would add {voice.constraint(node.constraint) if node.constraint else ''} to node {node.parent}, whose"
            f" bound is {bound}."
        )
    else:
        yield f"Its relaxation has the value {bound}" + (
            f", at {voice.values(node.point)}." if len(node.point) <= 12 else "."
        )
    if node.fate == "incumbent":
        yield "That point is whole, so it becomes the incumbent" + (
            ", the best solution so far."
            if node.incumbent is None
            else f" in place of the one worth {voice.num(node.incumbent)}."
        )
    elif node.fate == "branched":
        which = "is fractional" if node.chosen else "is the first fractional variable"
        yield f"{name(node.variable)} {which}, so branch on it: {' or '.join(map(voice.constraint, node.sides))}."
    elif node.incumbent is not None:
        moves = f"At whole points the objective moves in steps of {voice.num(node.step or 1)}, so nothing"
        whole = moves if node.step else "Nothing"
        yield f"{whole} here can beat the incumbent's {voice.num(node.incumbent)}, and the node is pruned."


def tree(nodes: Sequence[NodeClosed], problem: Problem, voice: Voice) -> Iterator[Block]:
    yield Heading("The tree")
    if len(nodes) > MOST_DRAWN:
        yield say(f"It has {counted(len(nodes), 'node')}; the first {MOST_DRAWN} are drawn.")
    children: dict[int, list[NodeClosed]] = {}
    for node in nodes[:MOST_DRAWN]:
        children.setdefault(node.parent, []).append(node)
    best = next((node for node in reversed(nodes) if node.fate == "incumbent"), None)
    lines, waiting = [], [(0, node) for node in children.get(0, [])]
    while waiting:
        depth, node = waiting.pop()
        waiting += [(depth + 1, child) for child in reversed(children.get(node.number, []))]
        role: Role = "strong" if node is best else "" if node.fate in ("branched", "incumbent") else "muted"
        lines.append((depth, Cell(_node_line(node, node is best, problem, voice), role)))
    yield Tree(tuple(lines))


def _node_line(node: NodeClosed, best: bool, problem: Problem, voice: Voice) -> str:
    head = f"node {node.number}" + (f", {voice.constraint(node.constraint)}" if node.constraint else "")
    if node.bound is None:
        return f"{head}: pruned, infeasible"
    if node.fate == "incumbent":
        return f"{head}: {voice.equals(problem.objective_name, node.bound)}, whole, {'best ' * best}incumbent"
    fate = (
        f"branch on {name(node.variable)}"
        if node.fate == "branched"
        else f"pruned, cannot beat {voice.num(node.incumbent or 0)}"
    )
    return f"{head}: bound {voice.num(node.bound)}, {fate}"
