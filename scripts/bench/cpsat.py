"""The problem as a CP-SAT user would state it."""

import itertools
import json
import math
from pathlib import Path

from ortools.sat.python import cp_model

from .program import Result


def solve(path: Path, threads: int, seconds: float) -> Result:
    """Minimises Tmax, with an interval per operation and a Boolean per pair of jobs.

    The order by due date is given as a complete hint. Building the model is not timed.
    """
    jobs = sorted(json.loads(path.read_text())["jobs"], key=lambda job: job["due"])
    times: list[list[list[int]]] = [job["times"] for job in jobs]
    n, levels, m = len(times), len(times[0]), len(times[0][0])
    horizon = sum(sum(map(sum, job)) for job in times)

    model = cp_model.CpModel()
    before = {pair: model.new_bool_var("") for pair in itertools.combinations(range(n), 2)}
    for is_before in before.values():
        model.add_hint(is_before, True)
    job_ends: list[cp_model.LinearExprT] = [0] * n
    level_ends: list[cp_model.LinearExprT] = [0] * m
    hinted_job, hinted_machine = [0] * n, [0] * m
    for level, machine in itertools.product(range(levels), range(m)):
        lengths = [job[level][machine] for job in times]
        starts = [model.new_int_var(0, horizon, "") for _ in range(n)]
        level_end = model.new_int_var(0, horizon, "")
        for job, (start, length) in enumerate(zip(starts, lengths, strict=True)):
            model.add(start >= job_ends[job])
            model.add(start >= level_ends[machine])
            model.add(level_end >= start + length)
            job_ends[job] = start + length
            hinted = max(hinted_job[job], hinted_machine[machine])
            model.add_hint(start, hinted)
            hinted_job[job] = hinted_machine[machine] = hinted + length
        level_ends[machine] = level_end
        model.add_hint(level_end, hinted_machine[machine])
        model.add_no_overlap(
            model.new_fixed_size_interval_var(start, length, "")
            for start, length in zip(starts, lengths, strict=True)
        )
        for (a, b), is_before in before.items():
            model.add(starts[b] >= starts[a] + lengths[a]).only_enforce_if(is_before)
            model.add(starts[a] >= starts[b] + lengths[b]).only_enforce_if(~is_before)

    tmax = model.new_int_var(0, horizon - min(0, jobs[0]["due"]), "")
    for end, data in zip(job_ends, jobs, strict=True):
        model.add(tmax >= end - data["due"])
    model.add_hint(
        tmax, max(0, *(end - it["due"] for end, it in zip(hinted_job, jobs, strict=True)))
    )
    model.minimize(tmax)

    solver = cp_model.CpSolver()
    solver.parameters.num_workers = threads
    solver.parameters.max_time_in_seconds = seconds
    # Large models have up to 600,000 conditional rows, and the time is better spent on search.
    solver.parameters.cp_model_presolve = n <= 20
    found = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    value = round(solver.objective_value) if found else math.inf
    return Result(value, math.floor(solver.best_objective_bound + 1e-6), solver.wall_time)
