"""Shops as a PyJobShop user would state them, free to give each machine its own order."""

import itertools
import json
import math
from pathlib import Path
from typing import Any

from pyjobshop import Model  # type: ignore[import-untyped]

from .program import Result

Interval = tuple[int, int]


def solve(path: Path, objective: str, horizon: int, threads: int, seconds: float) -> Result:
    """All work ends by `horizon`. Building the model is not timed."""
    shop = json.loads(path.read_text())
    count = len(shop["jobs"][0]["times"][0])
    names = shop.get("machines", [f"M{number}" for number in range(1, count + 1)])
    transport = shop.get("transport", [0] * count)
    model = Model()
    copies = [
        [model.add_machine(breaks(shop, name, copy, horizon)) for copy in range(1, each + 1)]
        for name, each in zip(names, shop.get("copies", [1] * count), strict=True)
    ]
    pauses = "shifts" in shop or "down" in shop
    visits: list[list[tuple[int, Any]]] = [[] for _ in names]
    for index, data in enumerate(shop["jobs"]):
        job = model.add_job(release_date=data.get("release", 0), due_date=max(0, data["due"]))
        before = None
        for machine, time in (step for level in data["times"] for step in enumerate(level)):
            if time is None:
                continue
            task = model.add_task(job, latest_end=horizon, allow_breaks=pauses)
            for copy in copies[machine]:
                model.add_mode(task, copy, time)
            if before is not None:
                model.add_end_before_start(before[0], task, transport[before[1]])
            before = (task, machine)
            visits[machine].append((index, task))
    for machine, matrix in enumerate(shop.get("setups", [])):
        for (a, first), (b, second) in itertools.permutations(visits[machine], 2):
            for copy in copies[machine] if matrix[a][b] else []:
                model.add_setup_time(copy, first, second, matrix[a][b])

    weight = {"tmax": "weight_max_tardiness", "total-tardiness": "weight_total_tardiness"}
    model.set_objective(**{weight[objective]: 1})
    result = model.solve(time_limit=seconds, display=False, num_workers=threads)
    return Result(result.objective, result.lower_bound, result.runtime)


def makespan(path: Path, threads: int, seconds: float) -> Result:
    """For a plant without features, or a shop of one level with copies."""
    stated, model = json.loads(path.read_text()), Model()
    machines: dict[object, Any] = {}
    for data in stated["jobs"]:
        if "route" in data:
            route = [step["on"] for step in data["route"]]
        else:
            stages = enumerate(zip(data["times"][0], stated["copies"], strict=True))
            route = [{(at, it): time for it in range(copies)} for at, (time, copies) in stages]
        job = model.add_job()
        tasks = [model.add_task(job) for _ in route]
        for task, step in zip(tasks, route, strict=True):
            for name, time in step.items():
                if name not in machines:
                    machines[name] = model.add_machine()
                model.add_mode(task, machines[name], time)
        for before, after in itertools.pairwise(tasks):
            model.add_end_before_start(before, after)
    result = model.solve(time_limit=seconds, display=False, num_workers=threads)
    return Result(result.objective, result.lower_bound, result.runtime)


def shown(value: float) -> object:
    return round(value) if value < math.inf else "none"


def breaks(shop: dict[str, Any], machine: str, copy: int, horizon: int) -> list[Interval]:
    """When a copy is closed or down, as intervals that do not touch."""
    closed = [
        (max(0, it["from"]), it["to"])
        for it in shop.get("down", [])
        if it.get("machine", machine) == machine and it.get("copy", copy) == copy
    ]
    shifts = {it.get("machine"): it for it in shop.get("shifts", [])}
    if hours := shifts.get(machine, shifts.get(None)):
        edges = [0, *itertools.chain(*sorted(hours["open"])), hours["period"]]
        for begins in range(0, horizon, hours["period"]):
            closed += [
                (begins + a, begins + b) for a, b in zip(edges[::2], edges[1::2], strict=True)
            ]
    joined: list[Interval] = []
    for start, end in sorted(it for it in closed if it[0] < it[1]):
        if joined and start <= joined[-1][1]:
            joined[-1] = (joined[-1][0], max(end, joined[-1][1]))
        else:
            joined.append((start, end))
    return joined
