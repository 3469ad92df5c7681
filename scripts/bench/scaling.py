"""How rpfs behaves at large sizes: deadlines, reading, limits and the overhead of a study."""

import os
import signal
import subprocess
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

from .program import REFERENCE, Bench, header, row


def measure(bench: Bench, *arguments: object, status: int = 0) -> tuple[float, float]:
    """The seconds and the peak megabytes of one call, under a 2 GB cap on memory."""
    command = [
        "sh",
        "-c",
        'ulimit -v 2000000; exec "$@"',
        "sh",
        str(bench.rpfs),
        *map(str, arguments),
    ]
    started, peak = time.perf_counter(), 0
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while child.poll() is None:
        for line in Path(f"/proc/{child.pid}/status").read_text().splitlines():
            peak = int(line.split()[1]) if line.startswith("VmHWM") else peak
        time.sleep(0.001)
    if child.returncode != status:
        raise SystemExit(f"{arguments} ended with {child.returncode} and not {status}")
    return time.perf_counter() - started, peak / 1024


def deadlines(bench: Bench) -> None:
    """How late each method is at a time limit of 1 s, and after SIGTERM"""
    sizes = ["2000x100x10", "10000x100x10", "1000x100x100 --with copies,shifts,down"]
    further = ["2 million operations", "10 million", "10 million, with copies and shifts"]
    header("Method", "Over 1 s at 60x60x3, ms", *further, "After SIGTERM, ms")
    large = REFERENCE / "ref-60x60x3-s1.json"
    with tempfile.TemporaryDirectory() as folder:
        huge = [Path(folder, f"{number}.json") for number in range(len(sizes))]
        for size, path in zip(sizes, huge, strict=True):
            measure(bench, "generate", *size.split(), "-o", path)
        taken = {"mip": [], "beam": huge[:2]}
        for method in ("auto", "bb", "ig", "beam", "ga", "sa", "ts", "mip"):
            late = [
                round(
                    1000 * (bench.solve(path, "--method", method, "--time-limit", "1").seconds - 1)
                )
                for path in [large, *taken.get(method, huge)]
            ]
            command = [str(bench.rpfs), "solve", str(large), "--method", method]
            child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
            time.sleep(0.5)
            sent = time.perf_counter()
            os.kill(child.pid, signal.SIGTERM)
            if child.wait() != 130:
                raise SystemExit(f"{method} did not end with status 130")
            row(method, *[*late, "-", "-", "-"][:4], round(1000 * (time.perf_counter() - sent)))


def as_json(n: int, m: int, levels: int) -> Iterable[str]:
    job = '{"due":9,"times":[' + ",".join(["[" + ",".join(["37"] * m) + "]"] * levels) + "]}"
    yield '{"jobs":[' + ",".join([job] * n) + "]}"


def by_level(n: int, m: int, levels: int) -> Iterable[str]:
    yield "job,level" + "".join(f",M{k + 1}" for k in range(m)) + "\n"
    for job in range(n):
        yield "".join(f"J{job},{level + 1}{',37' * m}\n" for level in range(levels))


def by_operation(n: int, m: int, levels: int) -> Iterable[str]:
    yield "job,level,machine,time\n"
    rows = "".join(f"@,{level + 1},M{k + 1},37\n" for level in range(levels) for k in range(m))
    for job in range(n):
        yield rows.replace("@", f"J{job}")


LAYOUTS: dict[str, Callable[[int, int, int], Iterable[str]]] = {
    "JSON": as_json,
    "CSV, a row per level": by_level,
    "CSV, a row per operation": by_operation,
}


def write(path: Path, parts: Iterable[str]) -> Path:
    with path.open("w") as file:
        file.writelines(parts)
    return path


def write_workbook(bench: Bench, path: Path, parts: Iterable[str]) -> Path:
    """Puts CSV text into a small workbook, in the place of its first sheet."""
    small = bench.generate(path.with_name("small.xlsx"), "1x1x1")
    first = "xl/worksheets/sheet1.xml"

    def cell(text: str) -> str:
        is_number = text.isdigit()
        return f"<c><v>{text}</v></c>" if is_number else f'<c t="str"><v>{text}</v></c>'

    with zipfile.ZipFile(small) as old, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as new:
        for name in set(old.namelist()) - {first}:
            new.writestr(name, old.read(name))
        with new.open(first, "w") as sheet:
            sheet.write(b"<worksheet><sheetData>")
            for line in (line for part in parts for line in part.splitlines()):
                sheet.write(f"<row>{''.join(map(cell, line.split(',')))}</row>".encode())
            sheet.write(b"</sheetData></worksheet>")
    return path


def reading(bench: Bench) -> None:
    """Time and memory to read 100,000 and 1,000,000 operations"""
    header("Layout", "100,000: s", "MB", "1,000,000: s", "MB", "Growth in time", "In memory")
    with tempfile.TemporaryDirectory() as folder:
        for name, layout in [*LAYOUTS.items(), ("xlsx", as_json)]:
            found = []
            for jobs in (100, 1000):
                path = write(Path(folder, "input"), layout(jobs, 100, 10))
                if name == "xlsx":
                    measure(bench, "convert", path, "-o", path := Path(folder, "input.xlsx"))
                found.append(
                    min(measure(bench, "solve", path, "--method=edd", "--json") for _ in range(3))
                )
            (t1, m1), (t2, m2) = found
            row(
                name,
                f"{t1:.3f}",
                round(m1),
                f"{t2:.3f}",
                round(m2),
                f"{t2 / t1:.1f}",
                f"{m2 / m1:.1f}",
            )


def with_setups(orders: int, stations: int) -> Iterable[str]:
    yield "Orders\nOrder,Product,Quantity,Due\n"
    yield "".join(f"W{at},{'ABC'[at % 3]},{1 + at % 9},{100 + 25 * at}\n" for at in range(orders))
    yield "\nRoutings\nProduct,Station,Minutes per piece\n"
    for number, product in enumerate("ABC"):
        yield "".join(f"{product},Cell {at},{1 + (at + number) % 4}\n" for at in range(stations))
    yield "\nSetups\nStation,From,A,B,C\nCell 6,A,0,10,20\nCell 6,B,10,0,20\nCell 6,C,15,15,0\n"


def families(bench: Bench) -> None:
    """Time and memory for orders of three products, with setups on one station"""
    header("Orders", "Stations", "`edd`: s", "MB", "`auto` for 1 s: MB", "`ig`: MB")
    with tempfile.TemporaryDirectory() as folder:
        for orders, stations in [(2100, 12), (2100, 120), (1000, 12), (10_000, 12)]:
            path = write(Path(folder, "orders.csv"), with_setups(orders, stations))
            solve = partial(measure, bench, "solve", path, "--threads", bench.threads)
            seconds, memory = solve("--method=edd")
            searches = (solve(f"--method={it}", "--time-limit=1")[1] for it in ("auto", "ig"))
            row(orders, stations, f"{seconds:.2f}", round(memory), *map(round, searches))


def limits(bench: Bench) -> None:
    """Seconds to refuse input that is just past each limit, under a 2 GB cap"""
    sizes = [(10_001, 1, 1), (1, 1001, 1), (1, 1, 1001), (1001, 100, 100), (10_001, 99, 10)]
    header("Layout", *("x".join(map(str, size)) for size in sizes))
    with tempfile.TemporaryDirectory() as folder:
        for name, layout in [*LAYOUTS.items(), ("xlsx, a row per level", by_level)]:
            save = partial(write_workbook, bench) if name.startswith("xlsx") else write
            paths = (save(Path(folder, "input"), layout(*size)) for size in sizes)
            row(name, *(f"{measure(bench, 'solve', path, status=2)[0]:.2f}" for path in paths))


def study(bench: Bench) -> None:
    """The overhead of a run in a study, and the time of a report"""
    header("Runs", "Whole study on one core, ms a run", "Report alone, s")
    with tempfile.TemporaryDirectory() as folder:
        for runs in (10_000, 100_000):
            text = 'sizes = ["5x3x2"]\nmethods = ["ga", "sa"]\nbudget = { evaluations = 1 }\n'
            path = write(Path(folder, "tiny.toml"), [text, f"replications = {runs // 8}\n"])
            out = Path(folder, str(runs))
            whole, _ = measure(bench, "experiment", "run", path, "--out", out, "--jobs", 1)
            report, _ = measure(bench, "experiment", "report", out)
            row(runs, f"{1000 * whole / runs:.3f}", f"{report:.2f}")
