"""A planner's week: a new plan each day for a floor that does not keep the old one."""

import json
import subprocess
import tempfile
import time
from pathlib import Path
from statistics import fmean
from typing import Any

from .floor import DAY, Floor
from .plants import PLANTS
from .program import Bench, header, row

WORKS = PLANTS.parents[1] / "crates" / "rpfs-cli" / "tests" / "planner" / "works.json"
DAYS = 5


def run(bench: Bench, folder: Path, command: str, plant: Any, *flags: str) -> Any:
    """Gives the plan, which is also left as plan.json."""
    (folder / "plant.json").write_text(json.dumps(plant))
    line = [str(bench.rpfs), command, "plant.json", "-o", "plan.json", *flags]
    subprocess.run(
        [*line, f"--threads={bench.threads}"], check=True, capture_output=True, cwd=folder
    )
    return json.loads((folder / "plan.json").read_text())


def play(bench: Bench, plant: Any, seed: int, flags: list[str]) -> tuple[list[float], Floor]:
    """Gives each new plan's share of changed steps, and the floor once all work is done."""
    floor, shares = Floor(plant, seed), []
    with tempfile.TemporaryDirectory() as folder:
        plan = run(bench, Path(folder), "solve", plant, *flags)
        for day in range(1, DAYS + 1):
            if day == 2:
                floor.break_a_tool(floor.now + DAY - 120, 360)
            floor.follow(plan["operations"], floor.now + DAY)
            planned = {(it["job"], it["step"]) for it in plan["operations"] if it["machine"]}
            if day in (1, 3):
                floor.take_a_rush_order(f"Rush {day}")
            today = floor.instance(floor.reports())
            plan = run(bench, Path(folder), "solve", today, "--from", "plan.json", *flags)
            in_both = len(planned - set(floor.begun))
            shares += [plan["changed"] / in_both] if in_both else []
    floor.follow(plan["operations"], float("inf"))
    return shares, floor


def week(bench: Bench) -> None:
    """Five days with times off by up to 20 %, a breakdown and rush orders, beside dispatching"""
    seconds, seeds = (0.5, [1]) if bench.quick else (1, [1, 2, 3])
    labels = ["Steps changed, %", "Most", "Weighted tardiness", "Dispatched daily", "At once"]
    header("Plant", "Objective", *labels)
    for path in [PLANTS / "fab-60.json", WORKS]:
        plant = json.loads(path.read_text())
        rule = ["--method", "edd", "--objective", "weighted-tardiness"]
        floors = [play(bench, plant, seed, rule)[1] for seed in seeds]
        daily = fmean(it.weighted_tardiness() for it in floors)
        # The rule on the real times is dispatching as things happen.
        with tempfile.TemporaryDirectory() as folder:
            known = [it.with_true_times(plant) for it in floors]
            at_once = fmean(run(bench, Path(folder), "solve", it, *rule)["value"] for it in known)
        for objective in ["tmax", "weighted-tardiness"]:
            flags = ["--objective", objective, "--time-limit", str(seconds)]
            weeks = [play(bench, plant, seed, flags) for seed in seeds]
            shares = [share for changed, _ in weeks for share in changed]
            changes = [f"{100 * it:.1f}" for it in (fmean(shares), max(shares))]
            ours = fmean(floor.weighted_tardiness() for _, floor in weeks)
            row(path.stem, objective, *changes, *map(round, (ours, daily, at_once)))


def promise(bench: Bench) -> None:
    """A date for one more lot, as the whole command"""
    header("Plant", "Like", "Seconds", "Its completion", "Alone", "Plan's end", "Steps changed")
    for name in ["fab-60", "fab-200"]:
        plant = json.loads((PLANTS / f"{name}.json").read_text())
        with tempfile.TemporaryDirectory() as folder:
            plan = run(
                bench, Path(folder), "solve", plant, "--time-limit", "1" if bench.quick else "5"
            )
            end = max(it["completion"] for it in plan["jobs"])
            for job in plant["jobs"][: 1 if bench.quick else 2]:
                line = [str(bench.rpfs), "promise", "plant.json", "--from", "plan.json", "--json"]
                line += ["--like", job["name"], f"--threads={bench.threads}"]
                started = time.perf_counter()
                done = subprocess.run(line, check=True, capture_output=True, cwd=folder)
                seconds, it = time.perf_counter() - started, json.loads(done.stdout)
                row(
                    name,
                    job["name"],
                    f"{seconds:.1f}",
                    it["completion"],
                    it["bound"],
                    end,
                    it["changed"],
                )
