"""Two objectives at once."""

from __future__ import annotations

import datetime
import json
from collections.abc import Sequence
from dataclasses import dataclass, field

from . import _earlier, _native
from ._errors import InputError
from ._instance import Instance
from ._plan import Plan
from ._solving import _start, evaluate, keywords
from ._table import Table
from ._values import Moment, PathLike, is_list, text


@dataclass(frozen=True)
class Front:
    """Orders of which none is as good as another in both objectives. A notebook shows its plot."""

    instance: Instance = field(repr=False)
    objectives: tuple[str, str]
    #: A row for each point, with a column for each objective and its `order`. The first one rises.
    points: Table
    #: `optimal` if the front is proved whole, else `feasible`.
    status: str
    stop: str
    evaluations: int
    seconds: float
    #: The plot.
    svg: str = field(repr=False)

    def plan(self, point: int) -> Plan:
        """The plan of a point, by its index from 0."""
        first, second = self.objectives
        return evaluate(self.instance, self.points[point]["order"], objective=first, then=second)

    def _repr_svg_(self) -> str:
        return self.svg


def solve_front(
    instance: Instance,
    objectives: Sequence[str],
    *,
    seed: int = 1,
    time_limit: float | str | datetime.timedelta | None = None,
    evaluations: int | None = None,
    stall: int | None = None,
    threads: int | None = None,
    from_plan: _earlier.Earlier | None = None,
    now: Moment | None = None,
    output: PathLike | None = None,
) -> Front:
    """Finds the front of two objectives, as in `("makespan", "total-tardiness")`.

    On a small instance it is proved whole. The keywords are those of `solve`. `output` is a file
    for the front, and beside it comes a numbered one with the plan of each point.
    """
    given = objectives if is_list(objectives) else text(objectives).split(",")
    names = [text(it).strip() for it in given]
    if len(names) != 2:
        raise InputError('name two objectives, as in ("makespan", "total-tardiness")')
    asked = keywords(
        seed=seed, time_limit=time_limit, evaluations=evaluations, stall=stall, threads=threads
    )
    instance, earlier, *_ = _start(instance, from_plan, now)
    if isinstance(earlier, _native.PlantPlan):
        raise InputError("a front is of orders, and that plan is a plant's or has reports")
    inputs = instance._origin.files
    content, svg = _native.solve_front(instance._shop, names, asked, earlier, output, inputs)
    result = json.loads(content)
    first, second = result["objectives"]
    points = Table(
        {first: it["values"][0], second: it["values"][1], "order": it["order"]}
        for it in result["front"]
    )
    run = {key: result[key] for key in ("status", "stop", "evaluations", "seconds")}
    return Front(instance, (first, second), points, **run, svg=svg)
