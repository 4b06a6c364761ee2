"""Times Codac's `sivia` and `pave`, and prints a CSV row for each piece of work. See README.md."""

import functools
import math
import operator
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import codac

from rows import GOALS, Row

# A run that would take longer is extrapolated from one that takes about half as long as this.
LONGEST_SECONDS = 6.0
# Runs spent on closing in on the coarsest resolution that meets a goal.
ATTEMPTS = 4

# Makes a Codac paving at a given resolution. Codac ships no type hints.
Solver = Callable[[float], Any]


@dataclass(frozen=True)
class Problem:
    name: str
    unknowns: Any
    outputs: list[Any]
    search: list[list[float]]
    target: list[list[float]]
    # Turns Codac's volumes into the problem's, where the unknowns are rescaled.
    volume_scale: float = 1.0


@dataclass(frozen=True)
class Run:
    resolution: float
    boxes: int
    seconds: float
    boundary: float
    extrapolated: bool = False

    def scaled_to(self, boundary: float, problem: Problem) -> "Run":
        """First order: the boundary volume goes as the resolution h, and the cost as h^(1-n)."""
        finer = self.boundary / boundary
        cost = finer ** (len(problem.search) - 1)
        return Run(self.resolution / finer, round(self.boxes * cost), self.seconds * cost, boundary, True)


def planar_problems() -> list[Problem]:
    v = codac.VectorVar(2)
    x, y, sqr, exp = v[0], v[1], codac.sqr, codac.exp
    f4 = [sqr(x) - sqr(y) * exp(x) + x * exp(y), x * (x + y) - sqr(y)]
    return [
        Problem("f1", v, [sqr(x) + sqr(y), x + y], [[-1, 2], [-1, 2]], [[1, 2], [1, 4]]),
        Problem("f2", v, [sqr(x) - sqr(y), x * y], [[-3, 3], [-3, 3]], [[0, 4], [-2, 2]]),
        Problem("f3", v, [sqr(x) - sqr(y), y / (1 + x)], [[0, 6], [0, 10]], [[0, 5], [-4, 4]]),
        Problem("f4", v, f4, [[-5, 5], [-5, 5]], [[-5, 5], [-5, 5]]),
    ]


def fit_problem() -> Problem:
    """Each unknown is divided by its side's width, so that Codac's widest side is the relatively widest."""
    times = [0.75, 1.5, 2.25, 3, 6, 9, 13, 17, 21, 25]
    readings = [7.39, 4.09, 1.74, 0.097, -2.57, -2.71, -2.07, -1.44, -0.98, -0.66]
    search = [(2, 60), (0, 1), (-30, -1), (0, 0.5)]
    a, b, c, d = widths = [hi - lo for lo, hi in search]
    u = codac.VectorVar(4)
    outputs = [a * u[0] * codac.exp(-t * b * u[1]) + c * u[2] * codac.exp(-t * d * u[3]) for t in times]
    sides = [[lo / (hi - lo), hi / (hi - lo)] for lo, hi in search]
    target = [[y + sign * (0.05 * abs(y) + 0.1) for sign in (-1, 1)] for y in readings]
    return Problem("fit", u, outputs, sides, target, math.prod(widths))


def function(problem: Problem) -> Any:
    return codac.AnalyticFunction([problem.unknowns], codac.vec(*problem.outputs))


def sivia(problem: Problem) -> Solver:
    search, target = codac.IntervalVector(problem.search), codac.IntervalVector(problem.target)
    return functools.partial(codac.sivia, search, function(problem), target)


def separators(problem: Problem) -> Iterator[Any]:
    """One separator for all outputs or one for each, with and without the centred form."""
    for centred in (False, True):
        yield codac.SepInverse(function(problem), codac.IntervalVector(problem.target), centred)
        each = [
            codac.SepInverse(codac.AnalyticFunction([problem.unknowns], output), codac.Interval(*target), centred)
            for output, target in zip(problem.outputs, problem.target, strict=True)
        ]
        yield functools.reduce(operator.and_, each)


def count_nodes(node: Any) -> int:
    return 1 + sum(count_nodes(child) for child in (node.left(), node.right()) if child is not None)


def run(solver: Solver, problem: Problem, resolution: float) -> Run:
    start = time.perf_counter()
    paving = solver(resolution)
    seconds = time.perf_counter() - start
    boundary = math.fsum(box.volume() for box in paving.boxes(codac.PavingInOut.bound))
    return Run(resolution, count_nodes(paving.tree()), seconds, boundary * problem.volume_scale)


def race_to(solvers: list[Solver], problem: Problem, goal: float) -> Run:
    """The quickest run that leaves at most `goal`, by the solver that does best in a coarse trial."""
    trials = [(run(solver, problem, 0.01), solver) for solver in solvers]
    last, solver = min(trials, key=lambda trial: trial[0].scaled_to(goal, problem).seconds)

    excess = last.scaled_to(goal, problem).seconds / LONGEST_SECONDS
    if excess > 1:
        coarser = (2 * excess) ** (1 / (len(problem.search) - 1))
        resolution = last.scaled_to(goal * coarser, problem).resolution
        if resolution < last.resolution:
            last = run(solver, problem, resolution)
        return last.scaled_to(goal, problem)

    # The boundary falls in steps, so move between the resolutions known to meet and to miss the goal.
    met: list[Run] = []
    missed = last.resolution
    for _ in range(ATTEMPTS):
        resolution = last.scaled_to(0.98 * goal, problem).resolution
        if met:
            resolution = min(resolution, math.sqrt(met[-1].resolution * missed))
        last = run(solver, problem, resolution)
        if last.boundary <= goal:
            met.append(last)
        else:
            missed = resolution
    return min(met, key=lambda result: result.seconds) if met else last.scaled_to(goal, problem)


def report(peer: str, work: str, problem: Problem, result: Run) -> None:
    print(Row(peer, work, problem.name, result.boxes, result.seconds, result.boundary, result.extrapolated), flush=True)


def contenders(problem: Problem) -> dict[str, list[Solver]]:
    search = codac.IntervalVector(problem.search)
    paves: list[Solver] = [functools.partial(codac.pave, search, separator) for separator in separators(problem)]
    return {"codac-sivia": [sivia(problem)], "codac-pave": paves}


def main() -> None:
    for problem in planar_problems():
        coarse = run(sivia(problem), problem, 8e-4)
        report("codac-sivia", "textbook", problem, coarse.scaled_to(coarse.boundary / 8, problem))
        for peer, solvers in contenders(problem).items():
            paved = race_to(solvers, problem, GOALS["pave"])
            report(peer, "pave", problem, paved)
            report(peer, "certify", problem, paved.scaled_to(GOALS["certify"], problem))
    fit = fit_problem()
    for peer, solvers in contenders(fit).items():
        report(peer, "fit", fit, race_to(solvers, fit, GOALS["fit"]))


if __name__ == "__main__":
    main()
