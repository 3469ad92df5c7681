"""This build beside another, on the paper's plain problem."""

import dataclasses
from statistics import geometric_mean

from .program import REFERENCE, Bench, header, row

# Each takes about a tenth of a second, and does the same work in any build that is right.
WORK = [
    ("ga", "20x15x8-s1", 600_000),
    ("sa", "20x15x8-s1", 300_000),
    ("ts", "20x15x8-s1", 1_000_000),
    ("ts", "60x60x3-s1", 300_000),
    ("ig", "50x50x5-s1", 3_000_000),
    ("bb", "14x18x9-s1", 1_000_000),
]


def against(bench: Bench) -> None:
    """Seconds on plain instances beside another build of rpfs; needs --other"""
    if bench.other is None:
        print("Skipped: --other is not given.\n")
        return
    builds = [dataclasses.replace(bench, rpfs=bench.other), bench]
    header("Work", "The other, s", "This, s", "This / the other")
    ratios = []
    for method, name, evaluations in WORK:
        flags = ["--method", method, "--evaluations", str(evaluations)]
        # They take turns and each keeps its fastest, so that a noisy machine slows them alike.
        turns = [
            [build.solve(REFERENCE / f"ref-{name}.json", *flags) for build in builds]
            for _ in range(5 if bench.quick else 60)
        ]
        if len({result.order for turn in turns for result in turn}) > 1:
            raise SystemExit(f"{method} on {name}: the builds find different orders")
        other, own = (min(it.seconds for it in column) for column in zip(*turns, strict=True))
        ratios.append(own / other)
        row(f"{method}, {name}", f"{other:.4f}", f"{own:.4f}", f"{own / other:.3f}")
    row("geometric mean", "", "", f"{geometric_mean(ratios):.3f}")


def proving(bench: Bench) -> None:
    """Seconds to a proof at 14 to 18 jobs, beside another build of rpfs; needs --other"""
    if bench.other is None:
        print("Skipped: --other is not given.\n")
        return
    builds = [dataclasses.replace(bench, rpfs=bench.other), bench]
    header("Instance", "The other, s", "This, s", "The other / this")
    ratios = []
    for it in bench.listed(14, 18):
        other, own = (it.check(build.solve(it.path, "--method", "bb")).seconds for build in builds)
        ratios.append(other / own)
        row(it.path.stem, f"{other:.2f}", f"{own:.2f}", f"{other / own:.2f}")
    row("geometric mean", "", "", f"{geometric_mean(ratios):.2f}")
