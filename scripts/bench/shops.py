"""The real shop: the quality of plans, and a shop of thousands of orders."""

import csv
import json
import math
import tempfile
from pathlib import Path
from statistics import fmean

from . import general
from .program import REFERENCE, Bench, header, row
from .scaling import measure

SHOPS = REFERENCE.parent / "shops"


def listed(bench: Bench) -> list[tuple[Path, str, int]]:
    """Each shop with an objective and the yardstick's value. In quick mode, every fifth."""
    with (SHOPS / "values.csv").open() as file:
        rows = list(csv.DictReader(file))[:: 5 if bench.quick else 1]
    return [(SHOPS / it["file"], it["objective"], int(it["yardstick"])) for it in rows]


def flags(objective: str, seconds: int) -> list[str]:
    return ["--interleave", "--objective", objective, "--time-limit", str(seconds)]


def shops(bench: Bench) -> None:
    """auto for 10 s on one thread, on real and interleaved shops, against a plain search"""
    seconds = 2 if bench.quick else 10
    header("Shop", "Objective", "Yardstick", f"auto, {seconds} s", "Change, %", "Its bound")
    changes = []
    for path, objective, yardstick in listed(bench):
        result = bench.solve(path, *flags(objective, seconds), threads=1)
        changes.append(100 * (result.value / yardstick - 1))
        row(path.stem, objective, yardstick, result.value, f"{changes[-1]:.1f}", result.bound)
    row("mean", "", "", "", f"{fmean(changes):.1f}", "")


def overtaking(bench: Bench) -> None:
    """The same shops beside PyJobShop, which lets jobs overtake; both get the same time"""
    seconds = 2 if bench.quick else 10
    header("Shop", "Objective", f"auto, {seconds} s", f"PyJobShop, {seconds} s")
    with tempfile.TemporaryDirectory() as folder:
        plan = Path(folder, "plan.json")
        for path, objective, _ in listed(bench):
            ours = bench.solve(path, *flags(objective, seconds), "-o", str(plan))
            horizon = 5 * max(job["completion"] for job in json.loads(plan.read_text())["jobs"])
            theirs = general.solve(path, objective, horizon, bench.threads, seconds).value
            row(path.stem, objective, ours.value, round(theirs) if theirs < math.inf else "none")


def orders(bench: Bench) -> None:
    """A generated shop of 2,000 orders with every feature of its structure, on one thread"""
    header("Operations", "Time limit, s", "Whole command, s", "MB", "Tmax", "Its bound")
    with tempfile.TemporaryDirectory() as folder:
        path, plan = Path(folder, "shop.json"), Path(folder, "plan.json")
        bench.generate(
            path,
            "2000x10x4",
            "--scenario",
            "4",
            "--with",
            "skips,uneven,copies,shifts,down,interleave",
        )
        for limit in (0.5, 2 if bench.quick else 10):
            arguments = ["solve", path, "--threads", 1, "--time-limit", limit, "-o", plan]
            seconds, megabytes = measure(bench, *arguments)
            result = json.loads(plan.read_text())
            figures = [f"{seconds:.2f}", round(megabytes), result["value"], result["bound"]]
            row(len(result["operations"]), limit, *figures)
