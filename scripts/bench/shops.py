"""The real shop: the quality of plans, and a shop of thousands of orders."""

import json
import tempfile
from pathlib import Path
from statistics import fmean

from . import general
from .plants import table
from .program import REFERENCE, Bench, header, row
from .scaling import measure

SHOPS = REFERENCE.parent / "shops"


def flags(objective: str, seconds: int) -> list[str]:
    return ["--interleave", "--objective", objective, "--time-limit", str(seconds)]


def shops(bench: Bench) -> None:
    """auto for 10 s on one thread, on real and interleaved shops, against a plain search"""
    seconds = 2 if bench.quick else 10
    header("Shop", "Objective", "Yardstick", f"auto, {seconds} s", "Change, %", "Its bound")
    changes = []
    for it in table(SHOPS / "values.csv", bench):
        path, objective, yardstick = SHOPS / it["file"], it["objective"], int(it["yardstick"])
        result = bench.solve(path, *flags(objective, seconds), threads=1)
        changes.append(100 * (result.value / yardstick - 1))
        row(path.stem, objective, yardstick, result.value, f"{changes[-1]:.1f}", result.bound)
    row("mean", "", "", "", f"{fmean(changes):.1f}", "")


def overtaking(bench: Bench) -> None:
    """The same shops with and without --overtake, and beside PyJobShop; all get the same time"""
    seconds = 2 if bench.quick else 10
    header("Shop", "Objective", "auto", "With --overtake", "Change, %", "PyJobShop", "As listed")
    with tempfile.TemporaryDirectory() as folder:
        plan = Path(folder, "plan.json")
        for it in table(SHOPS / "values.csv", bench):
            path, objective = SHOPS / it["file"], it["objective"]
            kept = bench.solve(path, *flags(objective, seconds), "-o", str(plan)).value
            free = bench.solve(path, *flags(objective, seconds), "--overtake").value
            horizon = 5 * max(job["completion"] for job in json.loads(plan.read_text())["jobs"])
            theirs = general.solve(path, objective, horizon, bench.threads, seconds).value
            figures = [kept, free, f"{100 * (free / kept - 1):.1f}", general.shown(theirs)]
            row(path.stem, objective, *figures, it["general_solver"] or "none")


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
