"""Plants: against proved optima, a plain search, published values and PyJobShop, and at scale."""

import csv
import json
import math
import subprocess
import tempfile
from collections import defaultdict
from pathlib import Path
from statistics import fmean

from . import general, made_up
from .program import REFERENCE, Bench, header, row
from .scaling import measure

PLANTS = REFERENCE.parent / "plants"


def table(path: Path, bench: Bench) -> list[dict[str, str]]:
    """In quick mode, every fifth row."""
    with path.open() as file:
        return list(csv.DictReader(file))[:: 5 if bench.quick else 1]


def tiny(bench: Bench) -> None:
    """40 small plants with proved optima, for 0.5 s each"""
    listed, reached, proved = table(PLANTS / "tiny-optima.csv", bench), 0, 0
    for it in listed:
        flags = ["--instance", it["name"], "--objective", it["objective"], "--time-limit", "0.5"]
        result = bench.solve(PLANTS / "tiny.json", *flags)
        found, optimum = (result.overrun, result.value), (int(it["overrun"]), int(it["value"]))
        if found < optimum or result.bound > optimum[1]:
            raise SystemExit(f"{it['name']}: {result} contradicts the optimum {optimum}")
        reached, proved = reached + (found == optimum), proved + result.is_proved
    header("Plants", "Optimum reached", "Value meets its bound")
    row(len(listed), reached, proved)


def plants(bench: Bench) -> None:
    """Wafer lines and paint shops for 10 s on one thread, against plain annealing"""
    seconds, changes = 2 if bench.quick else 10, []
    header(
        "Plant", "Objective", "Yardstick", f"auto, {seconds} s", "Change, %", "Overrun", "Its bound"
    )
    for it in table(PLANTS / "values.csv", bench):
        flags = ["--objective", it["objective"], "--time-limit", str(seconds)]
        result = bench.solve(PLANTS / it["file"], *flags, threads=1)
        changes.append(100 * (result.value / int(it["yardstick"]) - 1))
        figures = [result.value, f"{changes[-1]:.1f}", result.overrun, result.bound]
        row(Path(it["file"]).stem, it["objective"], it["yardstick"], *figures)
    row("mean", "", "", "", f"{fmean(changes):.1f}", "", "")


def routes(bench: Bench) -> None:
    """Public job shops and hybrid flow shops for 10 s, beside PyJobShop"""
    if bench.public is None:
        print("Skipped: RPFS_PUBLIC_DATA is not set.\n")
        return
    seconds, gaps = 2 if bench.quick else 10, defaultdict(list)
    header(
        "File", "Best known", "auto", "% over it", "Its bound", "PyJobShop", "PyJobShop, as listed"
    )
    with tempfile.TemporaryDirectory() as folder:
        for it in table(bench.public / "routes" / "values.csv", bench):
            path, stated = bench.public / "routes" / it["file"], Path(folder, "stated.json")
            ours = bench.solve(path, "--time-limit", str(seconds))
            subprocess.run(
                [bench.rpfs, "convert", path, "-o", stated], check=True, capture_output=True
            )
            theirs = general.makespan(stated, bench.threads, seconds).value
            kind = it["file"][:3] if it["kind"] == "re-entrant" else it["kind"]
            gaps[kind].append(100 * (ours.value / int(it["best_known"]) - 1))
            figures = [ours.value, f"{gaps[kind][-1]:.2f}", ours.bound, general.shown(theirs)]
            row(path.stem, it["best_known"], *figures, it["pyjobshop"] or "none")
    print()
    header("Kind", "Mean % over the best known")
    for kind, own in gaps.items():
        row(kind, f"{fmean(own):.2f}")


def steps(bench: Bench) -> None:
    """Generated plants of 10,000 and 100,000 steps: the first plan, and what 10 s make of it"""
    limit = 2 if bench.quick else 10
    header(
        "Plant",
        "Steps",
        "First plan, s",
        "MB",
        "Overrun",
        "Tmax",
        f"After {limit} s: MB",
        "Overrun",
        "Tmax",
    )
    with tempfile.TemporaryDirectory() as folder:
        path, plan = Path(folder, "plant.json"), Path(folder, "plan.json")
        for make, jobs in [(made_up.wafer_line, 370), (made_up.paint_shop, 1470)]:
            for factor in (1, 10):
                stated = make(factor * jobs, 1, 8)
                path.write_text(json.dumps(stated))
                cells: list[object] = [make.__name__.replace("_", " ")]
                cells.append(sum(len(job["route"]) for job in stated["jobs"]))
                for budget in (["--evaluations", 1], ["--time-limit", limit]):
                    arguments = ["solve", path, *budget, "--threads", bench.threads, "-o", plan]
                    seconds, megabytes = measure(bench, *arguments)
                    result = json.loads(plan.read_text())
                    cells += [f"{seconds:.2f}"] if budget[0] == "--evaluations" else []
                    cells += [math.ceil(megabytes), result["overrun"], result["value"]]
                row(*cells)
