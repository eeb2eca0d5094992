"""Independent answers by brute force, and random problems to ask about. Shares no code with the methods."""

import itertools
import random
from fractions import Fraction as F

from lpteach.model.problem import Constraint, Problem, Variable


def solve_square(rows):
    """The solution of a square system given as rows [a1, ..., an, b], or None if it is singular."""
    rows = [list(row) for row in rows]
    for k in range(len(rows)):
        found = next((i for i in range(k, len(rows)) if rows[i][k]), None)
        if found is None:
            return None
        rows[k], rows[found] = rows[found], rows[k]
        top = [a / rows[k][k] for a in rows[k]]
        rows = [top if i == k else [a - row[k] * b for a, b in zip(row, top)] for i, row in enumerate(rows)]
    return [row[-1] for row in rows]


def satisfies(problem, point):
    for row in problem.constraints:
        left = sum(a * point[name] for name, a in row.coefficients.items())
        if not {"<=": left <= row.rhs, ">=": left >= row.rhs, "=": left == row.rhs}[row.relation]:
            return False
    return all(
        (v.lower is None or point[v.name] >= v.lower) and (v.upper is None or point[v.name] <= v.upper)
        for v in problem.variables
    )


def value(problem, point):
    return problem.constant + sum(c * point[name] for name, c in problem.objective.items())


def corners(problem, box):
    """Every vertex of the feasible region cut down to |x| <= box."""
    names = problem.names
    planes = [[row.coefficients.get(name, F(0)) for name in names] + [row.rhs] for row in problem.constraints]
    for v in problem.variables:
        for limit in (-box if v.lower is None else v.lower, box if v.upper is None else v.upper):
            planes.append([F(name == v.name) for name in names] + [F(limit)])
    found = {tuple(x) for chosen in itertools.combinations(planes, len(names)) if (x := solve_square(chosen))}
    points = [dict(zip(names, x)) for x in found if all(abs(a) <= box for a in x)]
    return [point for point in points if satisfies(problem, point)]


def enumerate_vertices(problem):
    """(status, optimum, unique). Small data keeps true vertices far inside the box; if it matters, z is unbounded."""
    pick = max if problem.sense == "max" else min
    points = corners(problem, 10**6)
    if not points:
        return "infeasible", None, None
    best = pick(value(problem, point) for point in points)
    if abs(best) > 10**4 and best != pick(value(problem, point) for point in corners(problem, 10**7)):
        return "unbounded", None, None
    return "optimal", best, sum(value(problem, point) == best for point in points) == 1


def random_problem(seed, bounds=True):
    """Tiny data, so that zero rows, no rows, ties, repeated rows and degeneracy are all common."""
    rng = random.Random(seed)
    names = [f"x{j + 1}" for j in range(rng.randint(1, 3))]

    def terms():
        return {name: a for name in names if (a := F(rng.choice([-2, -1, 0, 0, 1, 1, 2, 3]), rng.choice([1, 1, 1, 2])))}

    limits = [(0, None)] * 8 + [(None, None), (None, None), (None, 0)]
    if bounds:
        limits += [(0, 3), (-2, 2), (1, None), (None, 2), (1, 1)]
    variables = tuple(Variable(name, *(a if a is None else F(a) for a in rng.choice(limits))) for name in names)
    rows = []
    for i in range(rng.randint(0, 4)):
        if rows and rng.random() < 0.15:
            rows.append(rng.choice(rows).times(F(rng.choice([1, 2, -1])))._replace(name=str(i + 1)))
        else:
            relation = rng.choice(["<=", "<=", "<=", ">=", "="])
            rows.append(Constraint(str(i + 1), terms(), relation, F(rng.choice([-2, 0, 0, 1, 2, 3, 4, 6]))))
    return Problem(rng.choice(["max", "min"]), terms(), variables, tuple(rows), F(rng.choice([0, 0, 5])))


def random_integer_problem(seed, mixed):
    rng = random.Random(seed)
    names = [f"x{j + 1}" for j in range(rng.randint(2, 3))]
    variables = tuple(
        Variable(name, F(rng.choice([0, 0, 0, -2])), F(rng.choice([2, 7, 9]), 2), not mixed or j > 0)
        for j, name in enumerate(names)
    )

    def terms():
        return {name: a for name in names if (a := F(rng.randint(-3, 7), rng.choice([1, 1, 1, 2])))}

    rows = tuple(
        Constraint(
            str(i + 1), terms(), rng.choice(["<="] * 5 + [">=", "="]), F(rng.randint(1, 19), rng.choice([1, 1, 2]))
        )
        for i in range(rng.randint(1, 3))
    )
    return Problem(rng.choice(["max", "max", "min"]), terms(), variables, rows, F(rng.choice([0, 1]), 3))


def integer_solutions(problem):
    """For each whole assignment within the bounds, the feasible points at the ends of the one continuous variable."""
    whole = [v for v in problem.variables if v.integer]
    rest = [v for v in problem.variables if not v.integer]
    for values in itertools.product(*(range(int(v.lower), int(v.upper) + 1) for v in whole)):
        point = {v.name: F(x) for v, x in zip(whole, values)}
        trials = [point]
        for v in rest:
            ends = {v.lower, v.upper} | {
                (row.rhs - sum(a * point.get(name, 0) for name, a in row.coefficients.items()))
                / row.coefficients[v.name]
                for row in problem.constraints
                if v.name in row.coefficients
            }
            trials = [point | {v.name: x} for x in ends]
        yield from (trial for trial in trials if satisfies(problem, trial))
