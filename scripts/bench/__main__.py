"""Runs the chosen suites and prints their tables as Markdown."""

import argparse
import os
from pathlib import Path

from . import against, binding, contest, plants, research, scaling, shops, solving, week
from .program import Bench

SUITES = {
    "small": solving.small,
    "proofs": solving.proofs,
    "sums": solving.sums,
    "medium": solving.medium,
    "large": solving.large,
    "taillard": solving.taillard,
    "tardiness": solving.tardiness,
    "contest": contest.contest,
    "hundreds": contest.hundreds,
    "shops": shops.shops,
    "overtaking": shops.overtaking,
    "orders": shops.orders,
    "tiny": plants.tiny,
    "plants": plants.plants,
    "routes": plants.routes,
    "steps": plants.steps,
    "chance": research.chance,
    "fronts": research.fronts,
    "week": week.week,
    "promise": week.promise,
    "deadlines": scaling.deadlines,
    "reading": scaling.reading,
    "families": scaling.families,
    "limits": scaling.limits,
    "study": scaling.study,
    "python": binding.python,
    "against": against.against,
    "proving": against.proving,
    "searching": against.searching,
    "thousands": contest.thousands,
}


def main() -> None:
    listing = "\n".join(f"  {name:<10} {suite.__doc__}" for name, suite in SUITES.items())
    parser = argparse.ArgumentParser(
        prog="scripts/benchmark",
        epilog=f"suites (all by default):\n{listing}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("suites", nargs="*", metavar="SUITE")
    parser.add_argument("--quick", action="store_true", help="fewer instances and shorter limits")
    parser.add_argument("--threads", type=int, default=2, help="for every solver (default 2)")
    parser.add_argument("--other", type=Path, metavar="PROGRAM", help="another build of rpfs")
    parser.add_argument("--rpfs", type=Path, required=True, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if unknown := set(arguments.suites) - set(SUITES):
        parser.error(f"there is no suite {min(unknown)}; choose from {', '.join(SUITES)}")

    public = Path(folder) if (folder := os.environ.get("RPFS_PUBLIC_DATA")) else None
    bench = Bench(arguments.rpfs, arguments.threads, arguments.quick, public, arguments.other)
    for name in arguments.suites or SUITES:
        print(f"\n## {name}\n", flush=True)
        SUITES[name](bench)


main()
