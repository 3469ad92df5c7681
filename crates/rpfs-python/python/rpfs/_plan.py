"""An order, its schedule, and what is known about it."""

from __future__ import annotations

import datetime
import json
import os
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, Self, cast, final

from . import _native
from ._simulation import Simulation
from ._table import Table
from ._values import PathLike, number

if TYPE_CHECKING:
    from ._instance import Instance
    from ._replanning import Start

#: The most operations in a chart that a notebook shows unasked. More would make it crawl.
MOST_SHOWN = 20_000
#: The columns of a schedule that hold dates.
DATES = {"start_date", "end_date", "completion_date", "due_date"}


class Improvement(NamedTuple):
    """A better order, as a callback gets it."""

    value: int | float
    #: Up to and including this order.
    evaluations: int
    seconds: float
    #: Job names.
    order: list[str]
    #: The same order as job indices from 0.
    indices: list[int]

    @property
    def overrun(self) -> int | float:
        """By how much a plant's schedule misses its limits. As it falls, the value may rise."""
        return 0


@final
class Overrunning(Improvement):
    """An improvement that misses limits. A sixth field would break code that unpacks five."""

    _overrun: int | float

    @classmethod
    def of(cls, found: Improvement, overrun: float) -> Self:
        made = cls(*found)
        made._overrun = overrun
        return made

    @property
    def overrun(self) -> int | float:
        return self._overrun


class Plan:
    """What `solve` and `evaluate` give. It can be pickled, and a notebook shows its chart.

    Its attributes are the keys of the command's JSON result. Those that speak of a run are None
    for a plan from `evaluate`.
    """

    _plan: _native.Plan
    #: The instance, with its past if it was replanned.
    instance: Instance
    #: What `from_plan` dropped, inserted or converted.
    notes: list[str]
    #: The file or the order that it was made from.
    _source: tuple[str, bytes] | list[str] | None = None

    def __init__(self) -> None:
        raise TypeError("a Plan comes from rpfs.solve or rpfs.evaluate")

    @classmethod
    def _of(cls, plan: _native.Plan, instance: Instance, notes: list[str]) -> Self:
        made = cls.__new__(cls)
        made._plan, made.instance, made.notes = plan, instance, notes
        return made

    @classmethod
    def _since(cls, plan: _native.Plan, start: Start, frozen: int = 0) -> Self:
        plan = plan if start.earlier is None else plan.since(start.earlier, frozen)
        made = cls._of(plan, start.instance, list(start.notes))
        made._source = start.source
        return made

    @property
    def value(self) -> int | float:
        """The objective's value, in the unit of the input."""
        return cast("int | float", self._result["value"])

    @property
    def bound(self) -> int | float | None:
        """No schedule within the `scope` has a value below this."""
        return self._result.get("bound")

    @property
    def gap(self) -> float | None:
        """(value - bound) / value."""
        return self._result.get("gap")

    @property
    def status(self) -> str | None:
        """`optimal` if the value equals the bound, else `feasible`."""
        return self._result.get("status")

    @property
    def scope(self) -> str | None:
        """What bound and status speak of: `orders`, which all machines keep, or `schedules`."""
        return self._result.get("scope")

    @property
    def overrun(self) -> int | float:
        """The sum of the times by which a plant's schedule misses its limits."""
        return cast("int | float", self._result.get("overrun", 0))

    @property
    def overruns(self) -> Table:
        """A row for each limit that is missed, the worst first: `job`, `step`, `limit` and `by`."""
        return Table(self._result.get("overruns", []))

    @property
    def changed(self) -> int | None:
        """How many steps of `from_plan` have another machine, or another step before them on it."""
        return self._result.get("changed")

    @property
    def stop(self) -> str | None:
        """Why the run ended, such as `proved`, `time-limit` or `interrupted`."""
        return self._result.get("stop")

    @property
    def order(self) -> list[str]:
        """Job names, first to last. Where levels interleave, a job's k-th mention is level k."""
        return list(self._result["order"])

    @property
    def indices(self) -> list[int]:
        """The order as job indices from 0, as an `Evaluator` takes it."""
        index = {name: at for at, name in enumerate(self.instance.jobs)}
        return [index[name] for name in self.order]

    @property
    def objective(self) -> str:
        """What the value measures."""
        return str(self._result["objective"])

    @property
    def then(self) -> str | None:
        """The objective that broke ties."""
        return self._result.get("then")

    @property
    def then_value(self) -> int | float | None:
        """The value in the objective that broke ties."""
        return self._result.get("then_value")

    @property
    def simulation(self) -> Simulation | None:
        """If it was solved under chance: how it fares in futures that the search has not seen."""
        return Simulation._of(self._result) if "mean" in self._result else None

    @property
    def mean(self) -> float | None:
        """The mean value in that simulation."""
        return self._result.get("mean")

    @property
    def interval(self) -> tuple[float, float] | None:
        """The 95 % confidence interval of that mean."""
        return None if self.simulation is None else self.simulation.interval

    @property
    def method(self) -> str | None:
        """The method that found it."""
        return self._result.get("method")

    @property
    def seed(self) -> int | None:
        """The seed of the run."""
        return self._result.get("seed")

    @property
    def evaluations(self) -> int | None:
        """Orders and partial orders scored; for `mip`, the nodes of HiGHS."""
        return self._result.get("evaluations")

    @property
    def seconds(self) -> float | None:
        """The solving time."""
        return self._result.get("seconds")

    @property
    def warnings(self) -> list[str]:
        """The doubts about the instance's file."""
        return self.instance.warnings

    @property
    def trace(self) -> Table:
        """A row per improvement: `value`, `evaluations`, `seconds`, and a plant's `overrun`."""
        run, is_plant = self._plan.run, isinstance(self.instance._problem, _native.Plant)
        return Table(
            {"value": number(value), "evaluations": count, "seconds": nanoseconds / 1e9}
            | ({"overrun": number(overrun)} if is_plant else {})
            for (value, count, nanoseconds), overrun in zip(
                run[-1] if run else [], self._plan.overruns, strict=True
            )
        )

    @property
    def jobs(self) -> Table:
        """A row for each job, in order, with the columns of a JSON schedule's `jobs`."""
        return self._table("jobs")

    @property
    def operations(self) -> Table:
        """A row for each operation. As in schedule files, levels, steps and copies count from 1."""
        return self._table("operations")

    def to_dict(self) -> dict[str, Any]:
        """The result, as `rpfs solve --json` prints it."""
        result: dict[str, Any] = json.loads(self._plan.result())
        return result

    def to_svg(self) -> str:
        """The still chart."""
        return self._plan.content("plan.svg").decode()

    def to_html(self) -> str:
        """The page with the chart to explore."""
        return self._plan.content("plan.html").decode()

    def save(self, path: PathLike, *, force: bool = False) -> None:
        """Writes .json, .csv, .xlsx, .svg or .html, whole or not at all, never over the input.

        A plan with reports from the floor is replaced only by one made from it, or with `force`.
        """
        is_its_own = isinstance(self._source, tuple) and _holds(path, self._source[1])
        self._plan.save(path, self.instance._origin.files, force or is_its_own)

    @cached_property
    def _result(self) -> dict[str, Any]:
        return self.to_dict()

    @cached_property
    def _schedule(self) -> dict[str, Any]:
        schedule: dict[str, Any] = json.loads(self._plan.content("plan.json"))
        return schedule

    def _table(self, name: str) -> Table:
        def cell(key: str, value: Any) -> Any:
            is_date = value is not None and key in DATES
            return datetime.datetime.fromisoformat(value) if is_date else value

        return Table(
            {key: cell(key, it) for key, it in row.items()} for row in self._schedule[name]
        )

    def _repr_svg_(self) -> str | None:
        return self.to_svg() if self.instance._operations <= MOST_SHOWN else None

    def __repr__(self) -> str:
        status = f", {self.status}" if self.status else ""
        return f"<rpfs.Plan of {self.instance.name!r}: {self.objective} {self.value}{status}>"

    def __str__(self) -> str:
        return "\n".join(self._plan.summary())

    def __getstate__(self) -> tuple[Any, ...]:
        return (
            self.instance,
            self.notes,
            self._plan.rows or self.order,
            self.objective,
            self.then,
            self._plan.run,
            *([self._plan.simulation] if self._plan.simulation else []),
            *([{"source": self._source, "frozen": self._frozen}] if self._source else []),
        )

    @property
    def _frozen(self) -> int:
        return int(self._result.get("frozen", 0))

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self.instance, self.notes, *rest = state
        since = rest.pop() if isinstance(rest[-1], dict) else None
        if isinstance(rest[0], tuple):
            self._plan = _native.Plan.of_rows(self.instance._problem, *rest)
        else:
            self._plan = _native.Plan(self.instance._shop, *rest)
        if since is not None:
            problem, source = self.instance._problem, since["source"]
            earlier: _native.Earlier | _native.PlantPlan
            if isinstance(problem, _native.Plant):
                earlier = _native.PlantPlan(problem, *source)
            else:
                earlier = (
                    problem.earlier_order(source)
                    if isinstance(source, list)
                    else problem.earlier(*source)
                )
            self._plan, self._source = self._plan.since(earlier, since["frozen"]), source


def _holds(path: PathLike, content: bytes) -> bool:
    try:
        return os.path.getsize(path) == len(content) and Path(path).read_bytes() == content
    except (OSError, ValueError, TypeError):
        return False
