"""A date for a new order, and plans side by side."""

from __future__ import annotations

import datetime
import json
import os
from collections.abc import Mapping
from dataclasses import dataclass, field

from . import _earlier, _native, _replanning
from ._errors import InputError
from ._instance import Instance, expect_instance
from ._plan import Plan
from ._plant import Plant
from ._solving import keywords
from ._table import Table
from ._values import Moment, PathLike, optional_text, text


@dataclass(frozen=True)
class Promise:
    """When a new order can be complete. Its text says so in words."""

    job: str
    completion: int | float
    #: None unless the instance has a start and a unit.
    completion_date: datetime.datetime | None
    #: No schedule completes it sooner, whatever that does to the other orders.
    bound: int | float
    #: The steps of the earlier plan that it changes.
    changed: int
    #: The plan that keeps the promise. Its instance has the new order.
    plan: Plan = field(repr=False)
    _lines: list[str] = field(repr=False)

    def __str__(self) -> str:
        return "\n".join(self._lines)


def promise(
    instance: Instance,
    from_plan: Plan | PathLike,
    *,
    product: str | None = None,
    quantity: float | None = None,
    like: str | None = None,
    name: str = "New order",
    now: Moment | None = None,
    freeze: float | str | datetime.timedelta | None = None,
    seed: int = 1,
    time_limit: float | str | datetime.timedelta | None = None,
    evaluations: int | None = None,
    threads: int | None = None,
) -> Promise:
    """The earliest completion found for a new order that harms no other.

    No other order becomes later than both its due date and its completion in `from_plan`. In the
    new plan jobs may overtake. The other keywords are those of `solve`, with 3 seconds by default.

    Args:
        instance: A shop or a plant, without the new order.
        from_plan: A `Plan` or a schedule file.
        product: What the order makes. The instance must come straight from `read`, which is then
            repeated for the routings.
        quantity: How many pieces of it.
        like: The job whose route the order has, in place of a product.
        name: What to call the order.
    """
    expect_instance(instance)
    if like is not None and product is None and quantity is None:
        plant = _replanning.as_a_plant(instance)
        native = plant._plant.with_job_like(text(like), text(name))
    elif like is None and product is not None and quantity is not None:
        if instance._reading is None:
            raise InputError("a product needs the routings, so an instance straight from read")
        order = text(name), text(product), text(quantity), optional_text(now)
        read = _native.read(*instance._reading, order)[0]
        assert isinstance(read, _native.Plant)
        native = read
    else:
        raise InputError("give either product and quantity, or like")
    plant = Plant._of_plant(native, instance._origin._replace(past=None))
    source = _earlier.source(from_plan, plant.jobs)
    start = _replanning.start(plant, source, optional_text(now))
    start.warn(stacklevel=2)
    asked = keywords(
        seed=seed, time_limit=time_limit, evaluations=evaluations, threads=threads, freeze=freeze
    )
    assert isinstance(start.instance, Plant) and isinstance(start.earlier, _native.PlantPlan)
    found, content, lines = _native.promise(start.instance._plant, start.earlier, text(name), asked)
    result = json.loads(content)
    plan = Plan._since(found, start, result.get("frozen", 0))
    date = result.get("completion_date")
    date = None if date is None else datetime.datetime.fromisoformat(date)
    figures = result["bound"], result["changed"]
    return Promise(result["job"], result["completion"], date, *figures, plan, lines)


@dataclass(frozen=True)
class Comparison:
    """Plans side by side, each held against the first."""

    #: A row for each plan: each objective, its `overrun`, whether it is `runnable` in the instance
    #: as that stands, the steps `changed`, and the jobs that `gain` and that `lose`.
    plans: Table
    #: A row for each job: its `due` date, and its completion in a column for each plan.
    jobs: Table


def compare(
    instance: Instance, *plans: Plan | PathLike | Mapping[str, Plan | PathLike]
) -> Comparison:
    """Puts plans side by side, such as with and without overtime.

    Args:
        instance: It gives the due dates, weights and limits. The plans may have been made with
            other hours or machines.
        plans: Each a `Plan` or a schedule file, or a dict of those by name.
    """
    expect_instance(instance)
    named: list[tuple[str, Plan | PathLike]] = []
    for it in plans:
        if isinstance(it, Mapping):
            named += [(text(name), plan) for name, plan in it.items()]
        else:
            is_a_file = isinstance(it, str | os.PathLike)
            named.append((text(it) if is_a_file else f"plan {len(named) + 1}", it))
    sources = [(name, _earlier.source(plan, instance.jobs)) for name, plan in named]
    contents = [(name, source[1]) for name, source in sources if isinstance(source, tuple)]
    if not contents or len(contents) < len(sources):
        raise InputError("give the plans to compare, each a Plan or a schedule file")
    result = json.loads(_native.compare(_replanning.as_a_plant(instance)._plant, contents))
    names = [name for name, _ in named]
    return Comparison(
        Table({"plan": it["plan"], **it.pop("values"), **it} for it in result["plans"]),
        Table(
            {"job": it["job"], "due": it["due"], **dict(zip(names, it["completions"], strict=True))}
            for it in result["jobs"]
        ),
    )
