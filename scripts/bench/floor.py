"""A shop floor that follows a plan's sequences, but not its times. It knows nothing of rpfs."""

import copy
import itertools
import random
from dataclasses import dataclass
from typing import Any

DAY = 1440
Row = dict[str, Any]
#: A job's name and a place in its route, from 1.
Step = tuple[str, int]


@dataclass
class Work:
    """A step that has begun, or has been passed over."""

    machine: str | None
    operator: str | None
    start: float | None
    #: The working time that it needs from `since` on.
    time: float
    since: float
    is_skipped: bool = False


class Floor:
    """A plant in minutes, in the JSON format. Each step's time is off by up to `spread`."""

    def __init__(self, plant: Row, seed: int, spread: float = 0.2) -> None:
        self.plant, self.seed, self.spread = copy.deepcopy(plant), seed, spread
        self.random = random.Random(seed)
        self.now: float = plant.get("now", 0)
        self.jobs = {job["name"]: job for job in self.plant["jobs"]}
        self.machines = {it["name"]: it for it in self.plant["machines"]}
        self.operators = {it["name"]: it for it in self.plant.get("operators", [])}
        pairs = plant.get("setups", [])
        self.setups = {(it["station"], it["from"], it["to"]): it["time"] for it in pairs}
        self.begun: dict[Step, Work] = {}
        self.to_skip: set[Step] = set()
        for name, job in self.jobs.items():
            for number, step in enumerate(job["route"], 1):
                if it := step.pop("actual", None):
                    left, since = it.get("left", 0), it.get("end", self.now)
                    who = it.get("machine"), it.get("operator")
                    self.begun[name, number] = Work(*who, it.get("start"), left, since)

    def step(self, step: Step) -> Row:
        stated: Row = self.jobs[step[0]]["route"][step[1] - 1]
        return stated

    def time(self, step: Step, machine: str | None) -> int:
        """What a step really takes, whichever plan it is in."""
        stated = self.step(step)
        factor = random.Random(f"{self.seed} {step}").uniform(1 - self.spread, 1 + self.spread)
        time: float = stated["time"] if machine is None else stated["on"][machine]
        return 0 if step in self.to_skip else round(factor * time)

    def stretch(self, resource: Row, time: float) -> tuple[float, float]:
        """The first stretch of work from `time` on."""
        down = [it[:2] for it in resource.get("down", []) + self.plant.get("down", [])]
        while True:
            stretches = [(time, float("inf"))]
            if "shift" in resource:
                shift = self.plant["shifts"][resource["shift"]]
                period, overtime = shift["period"], resource.get("overtime", [])
                firsts = [(time // period + it) * period for it in (0, 1)]
                stretches = [(it + a, it + b) for it in firsts for a, b in shift["open"]]
                stretches += [(it[0], it[1]) for it in overtime]
            start, end = min((max(a, time), b) for a, b in stretches if b > time)
            time = max([start] + [b for a, b in down if a <= start < b])
            if time == start:
                return start, min([end] + [a for a, _ in down if a > start])

    def span(self, work: Work, until: float = float("inf")) -> tuple[float, float, float]:
        """When it starts and ends, and what is left of it at `until`."""
        both = [self.machines.get(work.machine), self.operators.get(work.operator)]
        start, time, left, rest = None, work.since, work.time, work.time
        while left > 0:
            starts, ends = zip(*(self.stretch(it or {}, time) for it in both), strict=True)
            if both == [None, None]:
                starts, ends = (time,), (float("inf"),)
            if max(starts) > time:
                time = max(starts)
                continue
            worked = min(left, min(ends) - time)
            rest -= max(0, min(worked, until - time))
            start, time, left = time if start is None else start, time + worked, left - worked
        return time if start is None else start, time, rest

    def ready(self, step: Step) -> float | None:
        """When a step can start by its route, if what it follows has begun."""
        job = self.jobs[step[0]]
        parts = [(it, len(self.jobs[it]["route"])) for it in job.get("after", [])]
        before = [(step[0], step[1] - 1)] if step[1] > 1 else parts
        if any(it not in self.begun for it in before):
            return None
        ends = [self.span(self.begun[it])[1] + self.step(it).get("wait", 0) for it in before]
        return float(max([job.get("release", 0), self.step(step).get("fixed", 0), *ends]))

    def follow(self, rows: list[Row], until: float) -> None:
        """Starts each run in its turn. One before a limit waits for its planned start."""
        free: dict[tuple[str, str | None], float] = {}
        family: dict[str | None, str | None] = {}
        for step, work in sorted(self.begun.items(), key=lambda it: self.span(it[1])[1]):
            free["machine", work.machine] = free["operator", work.operator] = self.span(work)[1]
            family[work.machine] = self.step(step).get("family")

        def place(row: Row) -> tuple[Any, ...]:
            is_a_run = row["machine"] is not None and row["start"] < row["end"]
            return row["start"], row["end"], row["machine"] or "", "" if is_a_run else row["job"]

        rows = sorted((it for it in rows if (it["job"], it["step"]) not in self.begun), key=place)
        for (planned, *_), group in itertools.groupby(rows, place):
            run = list(group)
            steps = [(it["job"], it["step"]) for it in run]
            machine, operator = run[0]["machine"], run[0]["operator"]
            readies = [self.ready(it) for it in steps]
            nexts = [it for job, step in steps for it in self.jobs[job]["route"][step : step + 1]]
            time = max(self.now, planned if any("within" in it for it in nexts) else 0)
            time = max(time, *(float("inf") if it is None else it for it in readies))
            time = max(time, free.get(("operator", operator), 0) if operator else 0)
            own, since = self.step(steps[0]).get("family"), free.get(("machine", machine), 0)
            if machine is not None and since < until:
                station = self.machines[machine].get("station", machine)
                setup = self.setups.get((station, family.get(machine), own), 0)
                since = self.span(Work(machine, None, None, setup, since))[1]
            time = max(time, since if machine else 0)
            work = Work(machine, operator, None, max(self.time(it, machine) for it in steps), time)
            start, end, _ = self.span(work) if time < until else (time, time, 0)
            if start < until:
                for step in steps:
                    is_skipped = step in self.to_skip
                    self.begun[step] = Work(machine, operator, start, work.time, time, is_skipped)
            end = end if start < until else float("inf")
            free["machine", machine] = free["operator", operator] = end
            family[machine] = own
        self.now = until

    def break_a_tool(self, start: float, length: float) -> str:
        name: str = self.random.choice(sorted(self.machines))
        self.machines[name].setdefault("down", []).append([start, start + length])
        return name

    def skip_a_step(self, rows: list[Row]) -> Step:
        """The next of the plan that is neither its job's last nor shares a run."""
        for row in sorted(rows, key=lambda it: it["start"]):
            step, is_alone = (row["job"], row["step"]), "capacity" not in self.machine_of(row)
            if step not in self.begun and is_alone and step[1] < len(self.jobs[step[0]]["route"]):
                self.to_skip.add(step)
                return step
        raise LookupError("no step is left to skip")

    def machine_of(self, row: Row) -> Row:
        machine: Row = self.machines.get(row["machine"], {})
        return machine

    def take_a_rush_order(self, name: str) -> None:
        """Like some other job, and due after one and a half times its own work."""
        like = self.random.choice([it for it in self.plant["jobs"] if "after" not in it])
        route = [{key: it for key, it in step.items() if key != "fixed"} for step in like["route"]]
        times = [min(it["on"].values()) if "on" in it else it["time"] for it in route]
        work = sum(times) + sum(it.get("wait", 0) for it in route)
        job = {"name": name, "release": self.now, "due": self.now + round(1.5 * work)}
        self.jobs[name] = job | {"size": like.get("size", 1), "weight": 3, "route": route}
        self.plant["jobs"].append(self.jobs[name])

    def reports(self) -> dict[Step, Row]:
        """What the floor says now of each step that has begun. Of a skipped one it says nothing."""
        reports = {}
        for step, work in self.begun.items():
            _, end, left = self.span(work, self.now)
            said = {"machine": work.machine, "operator": work.operator, "start": work.start}
            said |= {"end": end} if end <= self.now else {"left": left}
            if not work.is_skipped:
                reports[step] = {key: it for key, it in said.items() if it is not None}
        return reports

    def instance(self, reports: dict[Step, Row]) -> Row:
        """The plant as it is known now, with these reports."""
        plant: Row = copy.deepcopy(self.plant) | {"now": self.now}
        for job in plant["jobs"]:
            for number, step in enumerate(job["route"], 1):
                if (job["name"], number) in reports:
                    step["actual"] = reports[job["name"], number]
        return plant

    def with_true_times(self, start: Row) -> Row:
        """The plant as it was at the `start`, with all that has come since and the real times."""
        plant: Row = copy.deepcopy(self.plant) | {"now": start.get("now", 0)}
        reports = Floor(start, self.seed).reports()
        for job in plant["jobs"]:
            for number, stated in enumerate(job["route"], 1):
                step = job["name"], number
                if "on" in stated:
                    stated["on"] = {it: self.time(step, it) for it in stated["on"]}
                else:
                    stated["time"] = self.time(step, None)
                stated |= {"actual": reports[step]} if step in reports else {}
        return plant

    def weighted_tardiness(self) -> float:
        """Once every job's last step has begun."""
        total = 0.0
        for name, job in self.jobs.items():
            end = self.span(self.begun[name, len(job["route"])])[1] + job["route"][-1].get(
                "wait", 0
            )
            total += job.get("weight", 1) * max(0, end - job.get("due", end))
        return total
