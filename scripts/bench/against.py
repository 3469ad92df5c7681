"""This build beside another, on the paper's plain problem."""

from concurrent.futures import ThreadPoolExecutor
from statistics import fmean, geometric_mean

from .program import REFERENCE, Bench, header, row

# Each takes about a tenth of a second, and does the same work in any build that is right.
WORK = [
    ("ga", "20x15x8-s1", 600_000),
    ("sa", "20x15x8-s1", 300_000),
    ("ts", "20x15x8-s1", 1_000_000),
    ("ts", "60x60x3-s1", 300_000),
]


def against(bench: Bench) -> None:
    """Seconds of GA, SA and TS beside another build of rpfs; needs --other"""
    if not (builds := bench.beside_the_other()):
        return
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
    if not (builds := bench.beside_the_other()):
        return
    header("Instance", "The other, s", "This, s", "The other / this")
    ratios = []
    for it in bench.listed(14, 18):
        other, own = (it.check(build.solve(it.path, "--method", "bb")).seconds for build in builds)
        ratios.append(other / own)
        row(it.path.stem, f"{other:.2f}", f"{own:.2f}", f"{other / own:.2f}")
    row("geometric mean", "", "", f"{geometric_mean(ratios):.2f}")


def searching(bench: Bench) -> None:
    """auto for 10 s at 25 to 60 jobs, beside another build of rpfs; needs --other"""
    if not (builds := bench.beside_the_other()):
        return
    header("Instance", "The other", "Its bound", "This", "Its bound")
    flags, rows = ["--time-limit", "2" if bench.quick else "10"], []
    with ThreadPoolExecutor(bench.threads) as pool:
        for it in bench.listed(25, 60):
            runs = [pool.submit(build.solve, it.path, *flags, threads=1) for build in builds]
            other, own = (it.check(run.result()) for run in runs)
            rows.append([other.value, other.bound, own.value, own.bound])
            row(it.path.stem, *rows[-1])
    row("mean", *(f"{fmean(column):.1f}" for column in zip(*rows, strict=True)))
