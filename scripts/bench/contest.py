"""Large instances on one thread: beside the best known values, and beside another build."""

import csv
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import mean

from .program import Bench, Result, header, row

OTHERS = ["emili", "beam_search", "shopschedulingsolver"]


def contest(bench: Bench) -> None:
    """auto for 10 s against the best known and other programs; needs RPFS_PUBLIC_DATA"""
    if bench.public is None:
        print("Skipped: RPFS_PUBLIC_DATA is not set.\n")
        return
    folder = bench.public / "contest"
    with (folder / "values.csv").open() as file:
        listed = list(csv.DictReader(file))

    def solve(it: dict[str, str]) -> Result:
        flags = ["--objective", it["objective"], "--time-limit", "1" if bench.quick else "10"]
        return bench.solve(folder / it["file"], *flags, threads=1)

    header("File", "Objective", "Best known", "rpfs", "% over it", "Best other, %")
    groups: dict[str, list[tuple[float, float | None]]] = defaultdict(list)
    with ThreadPoolExecutor(bench.threads) as pool:
        for it, result in zip(listed, pool.map(solve, listed), strict=True):
            known = int(it["best_known"])
            best_other = min((int(it[name]) for name in OTHERS if it[name]), default=None)
            own = 100 * (result.value / known - 1)
            other = None if best_other is None else 100 * (best_other / known - 1)
            kind = it["objective"] + (" with setups" if it["file"].startswith("SDST") else "")
            groups[kind].append((own, other))
            row(Path(it["file"]).stem, kind, known, result.value, f"{own:.2f}", shown([other]))
    print()
    header("Mean % over the best known", "rpfs", "Best other, file by file")
    for kind, pairs in groups.items():
        row(kind, shown([it[0] for it in pairs]), shown([it[1] for it in pairs]))


def shown(excesses: list[float | None]) -> str:
    known = [it for it in excesses if it is not None]
    return f"{mean(known):.2f}" if known else ""


def hundreds(bench: Bench) -> None:
    """auto for 5 s on one thread at 200 to 2,000 jobs, with its gap to the bound"""
    header("Size", "Tmax, scenarios 1 to 4", "Gap to the bound, %")
    with tempfile.TemporaryDirectory() as folder:
        for size in "200x20x3", "500x20x3", "2000x20x3":
            results = []
            for scenario in "1" if bench.quick else "1234":
                path = bench.generate(Path(folder, "shop.json"), size, "--scenario", scenario)
                results.append(bench.solve(path, "--time-limit", "5", threads=1))
            gaps = (f"{100 * (1 - it.bound / it.value):.1f}" for it in results)
            row(size, ", ".join(str(it.value) for it in results), ", ".join(gaps))


def thousands(bench: Bench) -> None:
    """auto on up to 2,000 jobs and three levels, beside another build of rpfs; needs --other"""
    if not (builds := bench.beside_the_other()):
        return
    header("Instance", "Seconds", "The other", "Its bound", "Seconds", "This", "Gap closed, %")
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(bench.threads) as pool:
        runs = []
        for size, limits in ("200x20x3", (10, 2)), ("500x20x3", (10, 2)), ("2000x20x3", (5, 5)):
            for scenario in "1" if bench.quick else "1234":
                name = f"{size}-s{scenario}"
                path = bench.generate(Path(folder, f"{name}.json"), size, "--scenario", scenario)
                pair = [
                    pool.submit(build.solve, path, "--time-limit", str(limit), threads=1)
                    for build, limit in zip(builds, limits, strict=True)
                ]
                runs.append((name, limits, pair))
        for name, limits, pair in runs:
            theirs, own = (it.result() for it in pair)
            closed = 100 * (theirs.value - own.value) / max(theirs.value - theirs.bound, 1)
            row(name, limits[0], theirs.value, theirs.bound, limits[1], own.value, f"{closed:.0f}")
