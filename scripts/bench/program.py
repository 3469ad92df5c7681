"""Calling rpfs, and the reference instances to call it on."""

import csv
import json
import subprocess
from dataclasses import dataclass, replace
from pathlib import Path

REFERENCE = Path(__file__).parents[2] / "experiments" / "reference"


@dataclass(frozen=True)
class Result:
    value: float
    bound: float
    seconds: float
    order: tuple[str, ...] = ()
    overrun: float = 0

    @property
    def is_proved(self) -> bool:
        return self.value == self.bound


@dataclass(frozen=True)
class Listed:
    """A row of values.csv."""

    path: Path
    size: str
    value: int
    is_optimal: bool

    def check(self, result: Result) -> Result:
        """A fast answer is worth nothing if it is wrong."""
        if result.bound > self.value or (self.is_optimal and result.value < self.value):
            raise SystemExit(f"{self.path.stem}: {result} contradicts the listed {self.value}")
        return result


@dataclass(frozen=True)
class Bench:
    rpfs: Path
    threads: int
    quick: bool
    public: Path | None
    other: Path | None

    def solve(self, path: Path, *flags: str, threads: int | None = None) -> Result:
        command = [str(self.rpfs), "solve", str(path), "--json", *flags]
        command += ["--threads", str(threads or self.threads)]
        result = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
        figures = (result["value"], result["bound"], result["seconds"])
        return Result(*figures, tuple(result["order"]), result.get("overrun", 0))

    def beside_the_other(self) -> list["Bench"]:
        """The other build and then this one, or none if there is no other."""
        if self.other is None:
            print("Skipped: --other is not given.\n")
            return []
        return [replace(self, rpfs=self.other), self]

    def generate(self, path: Path, size: str, *flags: str) -> Path:
        subprocess.run([self.rpfs, "generate", size, *flags, "-o", path], check=True)
        return path

    def listed(self, least_jobs: int, most_jobs: int) -> list[Listed]:
        """In quick mode, scenario 1 alone."""
        with (REFERENCE / "values.csv").open() as file:
            return [
                Listed(
                    REFERENCE / f"{row['instance']}.json",
                    row["size"],
                    int(row["tmax"]),
                    row["status"] == "optimal",
                )
                for row in csv.DictReader(file)
                if least_jobs <= int(row["size"].split("x")[0]) <= most_jobs
                and (not self.quick or row["scenario"] == "1")
            ]


def header(*labels: str) -> None:
    row(*labels)
    row("---", *["---:"] * (len(labels) - 1))


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)
