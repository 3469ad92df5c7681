"""What the way through Python costs, beside the same work in Rust."""

import json
import subprocess
import time
from collections.abc import Callable
from pathlib import Path

from .program import Bench, header, row

ORDERS, SOLVES = 100_000, 200


def in_rust() -> dict[str, float]:
    command = ["cargo", "bench", "--quiet", "--locked", "--workspace", "--bench", "beside_python"]
    seconds: dict[str, float] = json.loads(
        subprocess.check_output(command, cwd=Path(__file__).parents[2])
    )
    return seconds


def fastest(work: Callable[[], object]) -> float:
    """Of five, as on the Rust side."""

    def once() -> float:
        started = time.perf_counter()
        work()
        return time.perf_counter() - started

    return min(once() for _ in range(5))


def python(bench: Bench) -> None:
    """Evaluator on 100,000 orders and a small solve, from Python and from Rust"""
    import numpy as np

    import rpfs

    shop, small = rpfs.generate("20x15x8"), rpfs.generate("8x8x4")
    orders = np.random.default_rng(1).permuted(np.tile(shop.indices, (ORDERS, 1)), axis=1)
    score, halves = rpfs.Evaluator(shop, "tmax"), orders[:, :10].copy()

    def solves() -> object:
        return [rpfs.solve(small, "ga", evaluations=400).order for _ in range(SOLVES)]

    turns = [
        {
            **in_rust(),
            "python": fastest(lambda: score(orders)) / ORDERS,
            "partial": fastest(lambda: score.partial(halves)) / ORDERS,
            "completions": fastest(lambda: score.completions(orders)) / ORDERS,
            "python solve": fastest(solves) / SOLVES,
        }
        for _ in range(2 if bench.quick else 7)
    ]
    best = {key: min(turn[key] for turn in turns) for key in turns[0]}
    header("100,000 orders of 20x15x8", "ns an order", "Share of the batch's speed")
    for key, label in (
        ("batch", "The Rust batch, unchecked"),
        ("checked", "`rpfs::Evaluator`, checked"),
        ("python", "`rpfs.Evaluator`, checked"),
    ):
        row(label, f"{best[key] * 1e9:.0f}", f"{100 * best['batch'] / best[key]:.0f} %")
    for key, label in (("partial", "`partial`, of 10 jobs"), ("completions", "`completions`")):
        row(label, f"{best[key] * 1e9:.0f}", "")
    print()
    header("`solve`", "Rust, ms", "Python, ms", "More, ms")
    rust, own = best["solve"] * 1e3, best["python solve"] * 1e3
    row("GA on 8x8x4, 400 evaluations", f"{rust:.3f}", f"{own:.3f}", f"{own - rust:.3f}")
