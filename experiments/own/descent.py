"""A method for a study: move a random job to a random place, and keep that unless it is worse.

It reads one run from standard input, and prints its order as the last line of standard output.
It steers by the paper's Tmax, whatever else the shop has. rpfs scores each order itself.
"""

import json
import math
import random
import sys
import time
from typing import Any

Job = dict[str, Any]


def passes(order: list[Job]) -> list[tuple[Job, list[float | None]]]:
    """Each job's first level, then the second of those that have one, and so on."""
    levels = range(max(len(job["times"]) for job in order))
    return [(job, job["times"][it]) for it in levels for job in order if it < len(job["times"])]


def tmax(order: list[Job]) -> float:
    machine_free = [0.0] * len(order[0]["times"][0])
    job_done: dict[str, float] = {}
    for job, times in passes(order):
        end = job_done.get(job["name"], 0)
        for machine, duration in enumerate(times):
            if duration is not None:
                end = machine_free[machine] = max(end, machine_free[machine]) + duration
        job_done[job["name"]] = end
    return max(0.0, *(job_done[job["name"]] - float(job.get("due") or 0) for job in order))


def main() -> None:
    run = json.load(sys.stdin)
    started = time.monotonic()
    deadline = started + (run["seconds"] or math.inf)
    most = run["evaluations"] or math.inf
    draw = random.Random(run["seed"])

    order = run["instance"]["jobs"]
    draw.shuffle(order)
    value, evaluations = tmax(order), 1

    def found() -> dict[str, Any]:
        jobs = [job for job, _ in passes(order)] if run["instance"].get("interleave") else order
        names, seconds = [job["name"] for job in jobs], time.monotonic() - started
        return {"order": names, "evaluations": evaluations, "seconds": seconds}

    improvements = [found()]
    while evaluations < most and time.monotonic() < deadline:
        other = order.copy()
        job = other.pop(draw.randrange(len(order)))
        other.insert(draw.randrange(len(order)), job)
        evaluations += 1
        if (its_value := tmax(other)) <= value:
            order, value, before = other, its_value, value
            if value < before:
                improvements.append(found())
    print(json.dumps({**found(), "improvements": improvements}))


if __name__ == "__main__":
    main()
