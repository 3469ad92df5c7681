"""Solving under chance, and fronts of two objectives."""

import json
import subprocess
import tempfile
from pathlib import Path
from statistics import mean, median
from typing import Any

from .program import Bench, header, row

CHANCE = ("--vary", "uniform:0.5", "--breakdowns", "300/80")


def _result(bench: Bench, command: str, path: Path, *flags: str) -> Any:
    words = [str(bench.rpfs), command, str(path), "--json", "--threads", str(bench.threads), *flags]
    return json.loads(subprocess.run(words, check=True, capture_output=True).stdout)


def chance(bench: Bench) -> None:
    """The mean Tmax of solve under chance in 2 s, against the order that is optimal without."""

    def fresh_mean(path: Path, order: tuple[str, ...]) -> float:
        flags = ("--from", ",".join(order), "--samples", "100000", "--seed", "2")
        return float(_result(bench, "simulate", path, *flags, *CHANCE)["mean"])

    def spread(gains: list[float]) -> list[str]:
        return [f"{it:.1f} %" for it in (min(gains), mean(gains), max(gains))]

    header("Size", "Least gain", "Mean gain", "Most gain")
    gains: list[float] = []
    with tempfile.TemporaryDirectory() as folder:
        for size in ("12x5x2", "12x6x3", "12x10x4", "12x20x6"):
            own = []
            for scenario in "1" if bench.quick else "1234":
                path = bench.generate(Path(folder) / "shop.json", size, "--scenario", scenario)
                certain = bench.solve(path, "--method", "bb", threads=1)
                found = bench.solve(path, "--time-limit", "2s", *CHANCE)
                before, after = (fresh_mean(path, it.order) for it in (certain, found))
                own.append(100 * (1 - after / before))
            row(size, *spread(own))
            gains += own
    row("All", *spread(gains))


def fronts(bench: Bench) -> None:
    """The time to prove the front of makespan and total tardiness, within 10 s."""
    shop = "release,weight,transport,setups,skips,uneven,copies,shifts,down"
    cases = [("10x6x3", ""), ("10x6x3", shop), ("12x6x3", ""), ("16x6x3", "")]
    header("Size", "Proved", "Median points", "Median seconds", "Most seconds")
    with tempfile.TemporaryDirectory() as folder:
        for size, features in cases[: 2 if bench.quick else None]:
            results = []
            for scenario in "1234":
                flags = ["--scenario", scenario, *(["--with", features] if features else [])]
                path = bench.generate(Path(folder) / "shop.json", size, *flags)
                results.append(_result(bench, "solve", path, "--front", "makespan,total-tardiness"))
            seconds = [it["seconds"] for it in results]
            row(
                size + (", real shop" if features else ""),
                f"{sum(it['status'] == 'optimal' for it in results)} of {len(results)}",
                median(len(it["front"]) for it in results),
                f"{median(seconds):.2f}",
                f"{max(seconds):.2f}",
            )
