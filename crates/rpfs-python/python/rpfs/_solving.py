"""From an instance to a plan."""

from __future__ import annotations

import datetime
import json
import warnings
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, TypeAlias

from . import _earlier, _native, _replanning
from ._errors import InputError, InputWarning, Interrupted
from ._instance import Instance, expect_instance
from ._plan import Improvement, Overrunning, Plan
from ._plant import Plant
from ._simulation import Breakdowns, chance
from ._values import Moment, Order, names_of, number, optional_text, text, whole

#: A value, the evaluations up to it, and the nanoseconds.
Step: TypeAlias = tuple[str, int, int]

_last_interrupted: Plan | None = None


class Parameter(NamedTuple):
    """What `params` can set. A default of None depends on the instance."""

    name: str
    default: str | None
    meaning: str


class Method(NamedTuple):
    """A way to solve. An exact one, given no budget, runs until it has a proof."""

    name: str
    summary: str
    is_exact: bool
    parameters: list[Parameter]


def methods() -> dict[str, Method]:
    """Every method by its name, the default first."""
    return {
        name: Method(name, summary, is_exact, [Parameter(*it) for it in parameters])
        for name, summary, is_exact, parameters in _native.methods()
    }


def solve(
    instance: Instance,
    method: str = "auto",
    *,
    objective: str | None = None,
    then: str | None = None,
    seed: int = 1,
    time_limit: float | str | datetime.timedelta | None = None,
    evaluations: int | None = None,
    stall: int | None = None,
    target: float | None = None,
    threads: int | None = None,
    params: Mapping[str, object] | None = None,
    overtake: bool | None = None,
    vary: str | None = None,
    breakdowns: Breakdowns | None = None,
    samples: int | None = None,
    from_plan: _earlier.Earlier | None = None,
    now: Moment | None = None,
    freeze: float | str | datetime.timedelta | None = None,
    allow: float | str | None = None,
    callback: Callable[[Improvement], object] | None = None,
) -> Plan:
    """Finds an order or a schedule, and a bound that says how good it is.

    Other threads run meanwhile. The first limit reached ends the run. With none, an exact method
    runs until it has a proof, and any other gets 10 seconds. Ctrl-C raises `Interrupted`, which has
    the best plan so far.

    Args:
        instance: What to solve.
        method: One of `methods()`.
        objective: tmax, makespan, total-tardiness, weighted-tardiness, total-completion or
            late-jobs. By default tmax, or the makespan where there are no due dates.
        then: A second objective, which decides among orders of equal value. By default
            weighted-tardiness for orders with routings, under auto, ig and bb.
        seed: Of the random choices.
        time_limit: In seconds.
        evaluations: Orders to score. The run then repeats exactly, on one thread.
        stall: Evaluations in a row without a better order.
        target: A value that is good enough.
        threads: The most to use. By default all cores.
        params: The method's parameters, as in `{"population": 50}`.
        overtake: Lets each machine have an order of its own, under auto and edd. By default only
            for a `Plant`, and for a benchmark file of a problem in which jobs overtake.
        vary: As for `simulate`. The mean value is then minimised, and no optimum is claimed.
        breakdowns: Likewise.
        samples: The futures to search by, and as many fresh ones for the plan's `simulation`.
        from_plan: A `Plan`, a schedule file or an order to start from; the result is no worse. New
            jobs are inserted, and jobs that the instance lacks are dropped.
        now: A time or a date. What `from_plan` started before it stays, and nothing else starts
            sooner. If the plant or the plan has reports from the floor, they count instead.
        freeze: A length of time, such as `"8h"`. The steps that `from_plan` starts within it of now
            keep their machines and their sequence.
        allow: Where jobs overtake: the share of the best value found to give up for fewer changed
            steps, as `0.02` or `"2%"`, which is the default.
        callback: Gets each `Improvement`, on the calling thread and while the run waits. If it
            returns True, the run ends and its plan is returned. If it raises, so does `solve`.
    """
    global _last_interrupted
    if not isinstance(params, Mapping | None):
        raise InputError('params is a dict, as in {"population": 50}')
    if callback is not None and not callable(callback):
        raise InputError(f"callback is a function, not {type(callback).__name__}")
    objective, then = _or_settings(instance, objective, then)
    counts = {"evaluations": evaluations, "stall": stall, "threads": threads}
    texts = {"objective": objective, "then": then, "time_limit": time_limit, "target": target}
    asked = keywords(seed=seed, freeze=freeze, **counts, **texts) | chance(
        vary, breakdowns, samples
    )
    asked["method"] = text(method)
    asked["params"] = [(text(name), text(value)) for name, value in (params or {}).items()]
    expect_instance(instance)
    if from_plan is None and (freeze, allow) != (None, None):
        raise InputError("freeze and allow need from_plan, whose steps they keep")
    by_default = instance._origin.overtakes and asked["method"] in ("auto", "edd")
    asked["overtake"] = by_default if overtake is None else bool(overtake)
    asked["allow"] = _share(allow)
    start = _start(instance, from_plan, now, None if asked["overtake"] else asked["freeze"])
    relay = None if callback is None else _relay(callback, start.instance.jobs)
    found, raised = _native.solve(start.instance._problem, asked, start.earlier, relay)
    is_replanned = isinstance(start.earlier, _native.PlantPlan)
    plan = Plan._since(
        found, start, json.loads(found.result()).get("frozen", 0) if is_replanned else 0
    )
    if raised is None:
        return plan
    _last_interrupted = plan
    raise Interrupted(plan) if type(raised) is KeyboardInterrupt else raised


def keywords(seed: int, **given: object) -> dict[str, Any]:
    """All that the native module is asked, with the default for what is not given."""
    counts = {name: given.get(name) for name in ("evaluations", "stall", "threads")}
    return {
        "method": "auto",
        "seed": whole("seed", seed),
        "params": [],
        "overtake": False,
        "freeze": _length(given.get("freeze")),
        "allow": None,
        **{name: None if it is None else whole(name, it, 1) for name, it in counts.items()},
        **{
            it: optional_text(given.get(it)) for it in ("objective", "then", "time_limit", "target")
        },
        **chance(None, None, None),
    }


def last_interrupted() -> Plan | None:
    """The best plan of the latest `solve` that Ctrl-C, or an exception in its callback, ended."""
    return _last_interrupted


def evaluate(
    instance: Instance,
    order: Order | None = None,
    *,
    objective: str | None = None,
    then: str | None = None,
    from_plan: _earlier.Earlier | None = None,
    now: Moment | None = None,
) -> Plan:
    """The plan of an order of job names or indices, or else of carrying on with `from_plan`.

    The keywords are those of `solve`. For the values of many orders, use an `Evaluator`.
    """
    start = _start(instance, from_plan, now)
    instance, earlier = start.instance, start.earlier
    if isinstance(earlier, _native.PlantPlan):
        if order is not None or not isinstance(instance, Plant):
            raise InputError("a plant has no order to evaluate; from_plan alone carries on")
        asked = keywords(seed=1, objective=objective, then=then)
        return Plan._since(_native.carry_on(instance._plant, earlier, asked), start)
    if order is not None and (earlier is None or now is not None):
        names = names_of(order, instance.jobs)
    elif order is None and earlier is not None:
        names = instance._shop.order_of(earlier)
    else:
        raise InputError("give either an order or from_plan; they go together only with now")
    objective, then = _or_settings(instance, objective, then)
    plan = _native.Plan(instance._shop, names, optional_text(objective), optional_text(then), None)
    if earlier and order is None and (lost := plan.lost_starts(earlier)):
        start = start._replace(notes=(*start.notes, lost))
        if now is None:
            warnings.warn(lost, InputWarning, stacklevel=2)
    return Plan._since(plan, start)


def _start(
    instance: Instance,
    from_plan: _earlier.Earlier | None,
    now: Moment | None,
    freeze: str | None = None,
) -> _replanning.Start:
    expect_instance(instance)
    source = None if from_plan is None else _earlier.source(from_plan, instance.jobs)
    start = _replanning.start(instance, source, optional_text(now), freeze)
    start.warn(stacklevel=3)
    return start


def _length(length: object) -> str | None:
    return f"{text(length)} s" if isinstance(length, datetime.timedelta) else optional_text(length)


def _share(share: float | str | None) -> float | None:
    try:
        is_percent = isinstance(share, str) and share.strip().endswith("%")
        return (
            None if share is None else float(text(share).strip(" %")) / (100 if is_percent else 1)
        )
    except ValueError:
        raise InputError(f'allow is a share such as 0.02 or "2%", not {share!r}') from None


def _relay(
    callback: Callable[[Improvement], Any], jobs: list[str]
) -> Callable[[Step, list[int], str], bool]:
    def relay(step: Step, indices: list[int], overrun: str) -> bool:
        value, evaluations, nanoseconds = step
        order = [jobs[index] for index in indices]
        found = Improvement(number(value), evaluations, nanoseconds / 1e9, order, indices)
        reply = callback(found if overrun == "0" else Overrunning.of(found, number(overrun)))
        # Not whatever is true: `file.write` returns a count, and means no stop.
        return reply is True or (getattr(reply, "dtype", None) == "bool" and bool(reply))

    return relay


def _or_settings(
    instance: Instance, objective: str | None, then: str | None
) -> tuple[str | None, str | None]:
    """The arguments outrank the settings of the instance's workbook."""
    expect_instance(instance)
    first, second = instance._origin.objectives
    return first if objective is None else objective, second if then is None else then
