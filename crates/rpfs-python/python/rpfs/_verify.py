"""Whether a schedule can be run."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from . import _earlier, _native, _replanning
from ._errors import InputError
from ._instance import Instance, expect_instance
from ._plan import Plan
from ._values import PathLike, optional_text, text

if TYPE_CHECKING:
    import pandas

COLUMNS = ("job", "level", "machine", "copy", "start", "end", "step", "operator")


@dataclass(frozen=True)
class Fault:
    """One breach of a rule."""

    #: operations, route, working-time, machines, ovens, setups, operators or past.
    rule: str
    message: str
    #: The rows that are involved, with the columns that `verify` takes.
    operations: list[dict[str, Any]]


@dataclass(frozen=True)
class Verdict:
    """What `verify` gives. It is true if the schedule can be run."""

    objective: str
    runnable: bool
    faults: list[Fault]
    #: None unless it can be run.
    value: int | float | None
    overrun: int | float | None

    def __bool__(self) -> bool:
        return self.runnable


def verify(
    instance: Instance,
    plan: Plan | PathLike | pandas.DataFrame | Iterable[Mapping[str, Any]],
    *,
    objective: str | None = None,
    output: PathLike | None = None,
) -> Verdict:
    """Holds a schedule against an instance. It need not come from an order.

    Args:
        instance: The shop. That of a replanned `Plan` also holds the schedule to its past.
        plan: A `Plan`, a schedule file, or rows as a DataFrame or as dicts. Each row has `job`,
            `level`, `machine`, `start`, `end`, and `copy` unless that is 1. Levels count from 1.
            For a `Plant` it has `job`, `step`, `machine`, `operator`, `start` and `end`.
            It may also be the file of a solver's solution to `Instance.export`.
        objective: What the value measures. By default as for `solve`.
        output: A file to write or draw the schedule to, if it can be run.
    """
    expect_instance(instance)
    if isinstance(plan, Plan | str | os.PathLike):
        source = _earlier.source(plan, instance.jobs)
    else:
        source = "plan", _as_csv(plan)
    problem, asked = instance._problem, optional_text(objective)
    if isinstance(plan, Plan) and isinstance(plan.instance._problem, _native.Plant):
        problem = _replanning.as_a_plant(instance)._problem
    if isinstance(problem, _native.Shop):
        found = json.loads(problem.verify(_earlier.opened(source, problem), asked))
    else:
        assert isinstance(source, tuple)
        found = json.loads(problem.verify(*source, asked))
    if output is not None and found["runnable"]:
        _native.show(problem, source, asked, None, output, instance._origin.files)
    faults = [Fault(**it) for it in found["faults"]]
    value, overrun = found.get("value"), found.get("overrun")
    return Verdict(found["objective"], found["runnable"], faults, value, overrun)


def _as_csv(table: Any) -> bytes:
    rows = table.to_dict("records") if hasattr(table, "to_dict") else table
    rows = list(rows) if isinstance(rows, Iterable) else [rows]
    if not all(isinstance(row, Mapping) for row in rows):
        raise InputError("plan is a Plan, a path, a DataFrame or a list of dicts, one an operation")

    def cell(value: Any) -> str:
        # A quote at the start of a cell is taken off, and says that the rest is plain text.
        is_empty = value is None or value != value
        return "" if is_empty else "\"'" + text(value).replace('"', '""') + '"'

    lines = [",".join(cell(row.get(key)) for key in COLUMNS) for row in rows]
    return "\n".join([",".join(COLUMNS), *lines]).encode()
