"""Studies, with functions among their methods."""

from __future__ import annotations

import copy
import json
import os
import shutil
import tempfile
import time
import traceback
import warnings
import weakref
import zlib
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from . import _native
from ._errors import InputError, InputWarning
from ._evaluator import Evaluator
from ._instance import Instance, expect_instance
from ._plan import Plan
from ._table import Table
from ._values import Order, PathLike, names_of, optional_text, plain, whole

if TYPE_CHECKING:
    from pathlib import Path

Function: TypeAlias = Callable[["Run"], Any]
#: Job names, evaluations and nanoseconds.
Moment: TypeAlias = tuple[list[str], int, int]
#: The improvements and the result, or the cause of a failure.
Reply: TypeAlias = tuple[list[Moment], Moment] | str

#: The end of a traceback that a failed run keeps.
KEPT = 1000


class Run:
    """What a function in a study is told of one run.

    Attributes:
        instance: What to solve.
        objective: What to minimise.
        seed: Of up to 64 bits, from the study's seed, the instance, the label and the replication.
        seconds: The limit on time, or None.
        evaluations: The limit on evaluations, or None.
    """

    def __init__(
        self,
        instance: Instance,
        objective: str | None = None,
        seed: int = 1,
        seconds: float | None = None,
        evaluations: int | None = None,
    ) -> None:
        self.instance = instance
        self.objective = objective or instance.default_objective
        self.seed = seed
        self.seconds = seconds
        self.evaluations = evaluations
        self._reported: list[tuple[Order, int, int]] = []

    @cached_property
    def evaluator(self) -> Evaluator:
        """For this instance and objective. What it scores counts as the run's evaluations."""
        return Evaluator(self.instance, self.objective)

    def report(self, order: Order, evaluations: int | None = None) -> None:
        """Notes a better order, for the figures of convergence. rpfs scores it after the run.

        Args:
            order: Job names or indices. It is copied.
            evaluations: Those made so far. By default, what `evaluator` has scored.
        """
        count = self._scored() if evaluations is None else whole("evaluations", evaluations)
        self._reported.append((copy.copy(order), count, time.perf_counter_ns()))

    def _scored(self) -> int:
        return self.evaluator.evaluations if "evaluator" in vars(self) else 0


class _Figure(NamedTuple):
    """A figure of a report. A notebook shows it."""

    svg: str
    pdf: bytes

    def _repr_svg_(self) -> str:
        return self.svg

    def __repr__(self) -> str:
        return "<a figure, with .svg and .pdf>"


class _Typeset(NamedTuple):
    """A table of a report. A notebook shows it."""

    markdown: str
    latex: str

    def _repr_markdown_(self) -> str:
        return self.markdown

    def __repr__(self) -> str:
        return self.markdown


class StudyResult:
    """The rows of a study. It prints its tables and findings, and a notebook shows them.

    Attributes:
        runs: A row for each run, with the columns of runs.csv. `order` is a list of names.
        summary: A row for each size and method, with the columns of summary.csv.
        sweep: The runs of the sweep, with `evaluations_per_job`.
        failures: A row for each run that failed: `instance`, `method`, `replication`, `cause`.
        folder: Has report.html, the tables and the figures.
    """

    def __init__(self, folder: Path, rows: str, findings: str) -> None:
        tables = {
            name: Table(dict(zip(it["header"], row, strict=True)) for row in it["rows"])
            for name, it in json.loads(rows).items()
        }
        self.runs, self.summary = tables["runs"], tables["summary"]
        self.sweep, self.failures = tables["sweep"], tables["failures"]
        self.folder = folder.absolute()
        self._findings = findings

    @cached_property
    def tables(self) -> dict[str, _Typeset]:
        """The report's tables by name, each with its `markdown` and its `latex`."""
        return {
            it.stem: _Typeset(it.read_text("utf-8"), it.with_suffix(".tex").read_text("utf-8"))
            for it in sorted(self.folder.glob("tables/*.md"))
        }

    @cached_property
    def figures(self) -> dict[str, _Figure]:
        """The report's figures by name, each with its `svg` and its `pdf`."""
        return {
            it.stem: _Figure(it.read_text("utf-8"), it.with_suffix(".pdf").read_bytes())
            for it in sorted(self.folder.glob("figures/*.svg"))
        }

    def _repr_markdown_(self) -> str:
        return self._findings

    def __str__(self) -> str:
        return self._findings

    def __repr__(self) -> str:
        return f"<rpfs.StudyResult: {len(self.runs)} runs, {len(self.failures)} failed>"


def run_study(
    study: PathLike | None = None,
    *,
    methods: Iterable[str | Function | Mapping[str, Any]] | None = None,
    instances: Iterable[Instance] = (),
    out: PathLike | None = None,
    jobs: int | None = None,
    time_scale: float | None = None,
    reuse: PathLike | None = None,
    allow_commands: bool = False,
    **keys: Any,
) -> StudyResult:
    """Runs every method on every instance, as `rpfs experiment run` does, and gives the rows.

    >>> def by_due_date(run):
    ...     return run.instance.due.argsort()
    >>> budget = {"evaluations_per_job": 100}
    >>> result = run_study(sizes=["5x4x3"], methods=["ga", by_due_date], budget=budget)
    >>> result.summary.column("method")
    ['ga', 'by_due_date']

    A function gets a `Run`. It returns an order of job names or indices, a `Plan`, or a dict with
    `order` and its own count of `evaluations`. Else the count is what `run.evaluator` scored, and
    the plan's own. `run.report` adds an order to its curves. Its runs are made one at a time, on
    the calling thread. A run that raises, overruns its budget or gives no permutation is a row of
    `failures`.

    Args:
        study: A study file, a study's folder, or a built-in name such as `table2`.
        methods: Names, dicts as in a study file, functions, or `{"label": ..., "function": ...}`.
        instances: In addition to those of `sizes` and `files`.
        out: The study's folder. Runs that it has are not made again, so the same call carries on
            after Ctrl-C. By default it is a temporary one, which lasts as long as the result.
        jobs: Runs at once. By default all cores.
        time_scale: A factor on every time limit.
        reuse: Another study's folder, to take the runs from that both have.
        allow_commands: Lets the study run the commands that it lists as methods.
        keys: Other keys of a study file, with `_` for `-`. Each replaces that of `study`, as
            `methods` does, and None removes it.
    """
    functions: dict[str, Function] = {}
    if methods is not None:
        keys["methods"] = [_entry(it, functions) for it in _listed("methods", methods)]
    for name in ("budget", "reference_budget"):
        if isinstance(keys.get(name), Mapping):
            keys[name] = _dashed(keys[name])
    asked = {
        "study": None if study is None else os.fspath(study),
        "keys": json.dumps(_dashed({key: plain(it, key) for key, it in keys.items()})),
        "instances": [expect_instance(it)._shop for it in _listed("instances", instances)],
        "time_scale": optional_text(time_scale),
        "allow_commands": bool(allow_commands),
        "jobs": None if jobs is None else whole("jobs", jobs, 1),
        "reuse": reuse,
    }
    is_folder = study is not None and os.path.isfile(os.path.join(study, "study.json"))
    scratch = tempfile.mkdtemp(prefix="rpfs-") if out is None and not is_folder else None

    fingerprints = None
    if out is not None:
        # Not at the top, as what it imports would slow the command's start.
        from ._functions import Fingerprints

        fingerprints = Fingerprints(out, functions)

    def keep_fingerprints() -> None:
        if fingerprints:
            for doubt in fingerprints.keep():
                warnings.warn(doubt, InputWarning, stacklevel=3)

    def answer(label: str, shop: _native.Shop, *rest: Any) -> Reply:
        if label not in functions:
            raise InputError(f"{label} is a function; run the study as before, with it in methods")
        keep_fingerprints()
        return _answer(functions[label], Run(Instance._of(shop), *rest))

    try:
        folder, rows, findings, doubts = _native.run_study({**asked, "out": scratch or out}, answer)
        keep_fingerprints()
    except BaseException:
        _remove(scratch, os.getpid())
        raise
    finally:
        if fingerprints:
            fingerprints.update()
    result = StudyResult(folder, rows, findings)
    weakref.finalize(result, _remove, scratch, os.getpid())
    if result.failures:
        count, first = len(result.failures), result.failures[0]
        doubts.append(f"{count} runs failed; {first['method']} with: {first['cause']}")
    for doubt in doubts:
        warnings.warn(doubt, InputWarning, stacklevel=2)
    return result


def _listed(name: str, items: Any) -> list[Any]:
    if isinstance(items, str | Mapping) or not isinstance(items, Iterable):
        raise InputError(f"{name} is a list, not {type(items).__name__}")
    return list(items)


def _dashed(keys: Mapping[str, Any]) -> dict[str, Any]:
    return {str(key).replace("_", "-"): value for key, value in keys.items()}


def _entry(method: Any, functions: dict[str, Function]) -> Any:
    """A method as the study has it. A function goes into `functions`, by its label."""
    entry = {"function": method} if callable(method) else method
    if not isinstance(entry, Mapping) or "function" not in entry:
        return entry
    function = entry["function"]
    if not callable(function):
        raise InputError(f"methods: {function!r} is no function")
    inner = getattr(function, "func", function)
    name = getattr(inner, "__name__", type(inner).__name__)
    label = str(entry.get("label", name))
    functions[label] = function
    return {**entry, "label": label, "function": name + _checksum(inner)}


def _checksum(function: Function) -> str:
    """Of its source, so that a folder refuses an edited function and does not keep its old runs."""
    import inspect

    try:
        return f" (source {zlib.crc32(inspect.getsource(function).encode()):08x})"
    except (OSError, TypeError):
        return ""


def _answer(function: Function, run: Run) -> Reply:
    try:
        started = time.perf_counter_ns()
        reply = function(run)
        solved = 0
        if isinstance(reply, Plan):
            solved, reply = reply.evaluations or 0, {"order": reply.order}
        elif not isinstance(reply, Mapping):
            reply = {"order": reply}
        jobs = run.instance.jobs
        order = names_of(reply.get("order"), jobs)
        elapsed = time.perf_counter_ns() - started
        count = reply.get("evaluations")
        if count is None:
            count = solved + run._scored()
        earlier = [(names_of(it, jobs), made, at - started) for it, made, at in run._reported]
        return earlier, (order, whole("evaluations", count), elapsed)
    except Exception as error:
        cause = "".join(traceback.format_exception_only(error)).strip()[:KEPT]
        where = "".join(traceback.format_tb(error.__traceback__)[1:]).rstrip()[-KEPT:]
        return f"{cause}\n{where}".strip().encode(errors="replace").decode()


def _remove(scratch: str | None, owner: int) -> None:
    # A forked child has the result too, but the folder is its parent's.
    if scratch and os.getpid() == owner:
        shutil.rmtree(scratch, ignore_errors=True)
