"""How well and how fast rpfs solves."""

import csv
import itertools
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import fmean, geometric_mean

from . import cpsat
from .program import Bench, Listed, header, row


def by_size(listed: list[Listed]) -> Iterator[tuple[str, list[Listed]]]:
    return ((size, list(group)) for size, group in itertools.groupby(listed, lambda it: it.size))


def small(bench: Bench) -> None:
    """Seconds to a proof at 7 to 10 jobs: bb, HiGHS and CP-SAT"""
    header("Size", "bb", "HiGHS", "CP-SAT", "HiGHS / bb", "CP-SAT / bb")

    def show(label: str, runs: list[list[float]]) -> None:
        bb, highs, sat = (geometric_mean(column) for column in zip(*runs, strict=True))
        row(label, f"{bb:.5f}", f"{highs:.2f}", f"{sat:.2f}", round(highs / bb), round(sat / bb))

    every = []
    for size, group in by_size(bench.listed(7, 10)):
        for it in group:
            results = [bench.solve(it.path, "--method", method) for method in ("bb", "mip")]
            results.append(cpsat.solve(it.path, bench.threads, 600))
            if not all(it.check(result).is_proved for result in results):
                raise SystemExit(f"{it.path.stem}: a solver gave no proof: {results}")
            every.append([result.seconds for result in results])
        show(size, every[-len(group) :])
    show("all", every)


def proofs(bench: Bench) -> None:
    """Seconds to a proof at 11 to 15 jobs, on one thread and on several"""
    header("Size", "1 thread", f"{bench.threads} threads", "Speed-up")
    for size, group in by_size(bench.listed(11, 13 if bench.quick else 15)):
        times = [
            [
                it.check(bench.solve(it.path, "--method", "bb", threads=threads)).seconds
                for threads in (1, bench.threads)
            ]
            for it in group
        ]
        one, several = (sum(column) for column in zip(*times, strict=True))
        row(size, *(f"{it:.2f}" for it in (one, several, one / several)))


def sums(bench: Bench) -> None:
    """The slowest of four proofs for the sum objectives, with and without features"""
    kinds = [("total-tardiness", []), ("weighted-tardiness", ["--with", "weight"])]
    kinds.append(("weighted-tardiness", ["--with", "release,weight,transport,setups"]))
    header("Size", "Total, s", "Weighted, s", "Weighted, all features, s")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "instance.json")

        def prove(size: str, scenario: str, objective: str, features: list[str]) -> float:
            bench.generate(path, size, "--scenario", scenario, *features)
            return bench.solve(path, "--method", "bb", "--objective", objective).seconds

        for size in ["10x6x3", "10x20x10"] + ([] if bench.quick else ["12x20x6"]):
            slowest = (max(prove(size, scenario, *kind) for scenario in "1234") for kind in kinds)
            row(size, *(f"{seconds:.3f}" for seconds in slowest))


def medium(bench: Bench) -> None:
    """auto for 1 s at 11 to 20 jobs, against the listed values"""
    header("Size", "Reached or beaten", "Proved", "Mean gap to the bound, %")
    for size, group in by_size(bench.listed(11, 20)):
        runs = [(it, it.check(bench.solve(it.path, "--time-limit", "1s"))) for it in group]
        reached = sum(result.value <= it.value for it, result in runs)
        gap = fmean(100 * (1 - result.bound / result.value) for _, result in runs)
        row(size, f"{reached} of {len(runs)}", sum(it.is_proved for _, it in runs), f"{gap:.1f}")


def large(bench: Bench) -> None:
    """auto for 10 s against CP-SAT for 60 s, at 25 to 60 jobs"""
    ours, theirs = (2, 10) if bench.quick else (10, 60)
    header("Instance", "Listed", f"auto, {ours} s", "Its bound", f"CP-SAT, {theirs} s", "Its bound")
    rows = []
    for it in bench.listed(25, 60):
        auto = it.check(bench.solve(it.path, "--time-limit", str(ours)))
        sat = it.check(cpsat.solve(it.path, bench.threads, theirs))
        rows.append([it.value, auto.value, auto.bound, sat.value, sat.bound])
        row(it.path.stem, *rows[-1])
    row("mean", *(f"{fmean(column):.1f}" for column in zip(*rows, strict=True)))


def known(bench: Bench, prefix: str) -> list[dict[str, str]]:
    if bench.public is None:
        print("Skipped: RPFS_PUBLIC_DATA is not set.\n")
        return []
    with (bench.public / "known-values.csv").open() as file:
        rows = [it for it in csv.DictReader(file) if it["file"].startswith(prefix)]
    return [{**it, "file": str(bench.public / it["file"])} for it in rows]


def taillard(bench: Bench) -> None:
    """Taillard's makespan instances; needs RPFS_PUBLIC_DATA"""
    rows = {it["instance"]: it for it in known(bench, "taillard/tai") if "20_5_0" not in it["file"]}
    if not rows:
        return
    header("Instances", "Limit, s", "Proved", "Best known reached", "Mean excess, %", "Slowest, s")
    for first, limit in ((1, 60), (11, 60), (21, 5), (51, 3 if bench.quick else 30)):
        names = [f"ta{first + step:03}" for step in range(2 if bench.quick else 10)]
        runs = []
        for it in (rows[name] for name in names):
            flags = ["--instance", it["instance"], "--time-limit", str(limit)]
            # Past 10 machines the question is the value, so a run ends once it has the best known.
            flags += ["--target", it["value"]] if first > 20 else []
            runs.append((bench.solve(Path(it["file"]), *flags), int(it["value"])))
        row(
            f"{names[0]} to {names[-1]}",
            limit,
            sum(result.is_proved for result, _ in runs),
            sum(result.value <= best for result, best in runs),
            f"{fmean(100 * (result.value / best - 1) for result, best in runs):.2f}",
            f"{max(result.seconds for result, _ in runs):.2f}",
        )


def tardiness(bench: Bench) -> None:
    """Total tardiness on the instances of Vallada, Ruiz and Minella; needs RPFS_PUBLIC_DATA"""
    for index, it in enumerate(known(bench, "tardiness/vallada")):
        if index == 0:
            header("File", "Best known", "auto", "Excess, %")
        flags = ["--objective", "total-tardiness", "--time-limit", "3" if bench.quick else "30"]
        value = bench.solve(Path(it["file"]), *flags).value
        row(
            Path(it["file"]).stem, it["value"], value, f"{100 * (value / int(it['value']) - 1):.2f}"
        )
