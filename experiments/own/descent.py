"""A method for a study: move a random job to a random place, and keep that unless it is worse.

It reads one run from standard input, and prints its order as the last line of standard output.
It steers by the paper's Tmax, without releases, transport or setups. rpfs scores the order itself.
"""

import json
import math
import random
import sys
import time
from typing import Any

Job = dict[str, Any]


def tmax(order: list[Job]) -> float:
    levels, machines = len(order[0]["times"]), len(order[0]["times"][0])
    machine_free = [0.0] * machines
    job_done = [0.0] * len(order)
    for level in range(levels):
        for position, job in enumerate(order):
            end = job_done[position]
            for machine, duration in enumerate(job["times"][level]):
                end = machine_free[machine] = max(end, machine_free[machine]) + duration
            job_done[position] = end
    return max(0, *(end - job.get("due", 0) for job, end in zip(order, job_done, strict=True)))


def main() -> None:
    run = json.load(sys.stdin)
    deadline = time.monotonic() + (run["seconds"] or math.inf)
    most = run["evaluations"] or math.inf
    draw = random.Random(run["seed"])

    order = run["instance"]["jobs"]
    draw.shuffle(order)
    value, evaluations = tmax(order), 1
    while evaluations < most and time.monotonic() < deadline:
        other = order.copy()
        job = other.pop(draw.randrange(len(order)))
        other.insert(draw.randrange(len(order)), job)
        evaluations += 1
        if (its_value := tmax(other)) <= value:
            order, value = other, its_value
    print(json.dumps({"order": [job["name"] for job in order], "evaluations": evaluations}))


if __name__ == "__main__":
    main()
