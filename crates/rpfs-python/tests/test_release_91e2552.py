"""A program written against the second release, 91e2552, which was the first with this package.

It is never changed: a later release gets a file of its own.
"""

import inspect
import pathlib
from typing import Any

import numpy as np
import pytest

import rpfs

#: Each function, with the arguments that it takes.
SIGNATURES = {
    "Interrupted": "plan",
    "Evaluator": "instance, objective=None",
    "Evaluator.__call__": "self, orders",
    "Instance": "times, due=None, *, release=None, weight=None, jobs=None, machines=None, "
    "name='instance', transport=None, setups=None, copies=None, shifts=None, "
    "down=None, interleave=False, start=None, unit=None",
    "Instance.from_dict": "document",
    "Instance.to_dict": "self",
    "Instance.replace": "self, **changes",
    "Instance.replanned": "self, plan, now",
    "Instance.time_of": "self, date",
    "Instance.save": "self, path",
    "Instance.export": "self, path, *, objective=None, then=None",
    "generate": "size, scenario=1, seed=1, features=()",
    "Plan.to_dict": "self",
    "Plan.to_svg": "self",
    "Plan.to_html": "self",
    "Plan.save": "self, path",
    "read": "*sources, strict=False, **flags",
    "methods": "",
    "solve": "instance, method='auto', *, objective=None, then=None, seed=1, "
    "time_limit=None, evaluations=None, stall=None, target=None, threads=None, "
    "params=None, from_plan=None, now=None, callback=None",
    "last_interrupted": "",
    "evaluate": "instance, order=None, *, objective=None, then=None, from_plan=None, now=None",
    "Run": "instance, objective=None, seed=1, seconds=None, evaluations=None",
    "StudyResult": "folder, rows, findings",
    "run_study": "study=None, *, methods=None, instances=(), out=None, jobs=None, "
    "time_scale=None, reuse=None, allow_commands=False, **keys",
    "Table.column": "self, name",
    "Table.to_pandas": "self",
}

ATTRIBUTES = {
    "Evaluator": "instance objective length evaluations",
    "Instance": "name size jobs machines levels default_objective indices times due release "
    "weight down details warnings account",
    "Plan": "value bound gap status stop order indices objective then then_value method "
    "seed evaluations seconds warnings trace jobs operations",
    "Run": "evaluator",
}


@pytest.mark.parametrize("path", SIGNATURES)
def test_a_function_takes_what_it_took(path: str) -> None:
    function: Any = rpfs
    for name in path.split("."):
        function = getattr(function, name)
    released = eval(f"lambda {SIGNATURES[path]}: None")
    then, now = (inspect.signature(it).parameters for it in (released, function))
    for position, old in enumerate(then.values()):
        if old.kind in (old.VAR_POSITIONAL, old.VAR_KEYWORD):
            assert old.kind in [it.kind for it in now.values()]
            continue
        new = now[old.name]
        assert new.kind in (old.kind, old.POSITIONAL_OR_KEYWORD)
        assert old.kind == old.KEYWORD_ONLY or list(now)[position] == old.name
        assert old.default is old.empty or new.default == old.default
    added = [it for it in now.values() if it.name not in then]
    variadic = (inspect.Parameter.VAR_POSITIONAL, inspect.Parameter.VAR_KEYWORD)
    assert all(it.default is not it.empty or it.kind in variadic for it in added)


@pytest.mark.parametrize("name", ATTRIBUTES)
def test_a_class_has_what_it_had(name: str) -> None:
    for attribute in ATTRIBUTES[name].split():
        assert not callable(getattr(getattr(rpfs, name), attribute)), attribute


def test_classes_are_what_they_were() -> None:
    assert issubclass(rpfs.InputError, ValueError) and issubclass(rpfs.InputWarning, UserWarning)
    assert issubclass(rpfs.Interrupted, KeyboardInterrupt) and issubclass(rpfs.Table, list)
    assert rpfs.Improvement._fields == ("value", "evaluations", "seconds", "order", "indices")
    assert rpfs.Method._fields == ("name", "summary", "is_exact", "parameters")
    assert rpfs.Parameter._fields == ("name", "default", "meaning")
    assert set(rpfs.methods()) >= set("auto mip bb ig beam ga sa ts neh edd".split())
    assert isinstance(rpfs.__version__, str)


def test_a_plan_has_its_values_and_columns() -> None:
    shop = rpfs.Instance([[[1, 5]], [[4, 2]]], [9, 5], jobs=["A", "B"], machines=["Saw", "Drill"])
    seen: list[rpfs.Improvement] = []
    plan = rpfs.solve(shop, "bb", then="makespan", callback=seen.append)
    assert (plan.value, plan.bound, plan.gap, plan.then_value) == (2, 2, 0, 11)
    assert (plan.status, plan.stop, plan.objective) == ("optimal", "proved", "tmax")
    assert (plan.order, plan.indices) == (["B", "A"], [1, 0]) == seen[-1][3:]
    assert (plan.instance, plan.notes, plan.warnings) == (shop, [], [])
    assert plan.jobs.column("job") == ["B", "A"] and plan.jobs.column("tardiness") == [1, 2]
    first = {"job": "B", "level": 1, "machine": "Saw", "copy": 1, "start": 0, "end": 4}
    assert first.items() <= plan.operations[0].items()
    assert {"value", "evaluations", "seconds"} <= plan.trace[0].keys()
    assert rpfs.Interrupted(plan).plan is plan
    assert rpfs.Evaluator(shop)(np.array([[0, 1], [1, 0]])).tolist() == [3, 2]
    assert rpfs.evaluate(shop, [0, 1]).value == rpfs.evaluate(shop, ["A", "B"]).value == 3
    assert shop.times.tolist() == [[[1, 5]], [[4, 2]]] and shop.size == "2x2x1"


@pytest.mark.parametrize(
    ("method", "order"),
    [
        ("ga", "J5 J1 J7 J12 J11 J3 J2 J9 J8 J4 J6 J10"),
        ("sa", "J1 J5 J8 J7 J12 J4 J2 J11 J3 J9 J6 J10"),
        ("ts", "J1 J2 J7 J5 J12 J11 J3 J9 J8 J4 J6 J10"),
    ],
)
def test_ga_sa_and_ts_keep_their_orders(method: str, order: str) -> None:
    shop = rpfs.generate("12x6x3", 3, 7)
    assert rpfs.solve(shop, method, seed=3, evaluations=2000).order == order.split()


def test_a_study_has_its_rows() -> None:
    told = []

    def mine(run: rpfs.Run) -> Any:
        told.append((run.instance.size, run.objective, run.seconds, run.evaluations))
        return {"order": run.instance.indices, "evaluations": 1 + run.seed % 2}

    budget = {"evaluations_per_job": 2}
    result = rpfs.run_study(sizes=["3x2x2"], scenarios=[1], methods=[mine], budget=budget)
    assert told == [("3x2x2", "tmax", None, 6)]
    columns = "instance size scenario method replication seed value bound status stop evaluations"
    assert result.runs[0].keys() >= {*columns.split(), "seconds", "order"}
    assert result.summary[0].keys() >= {"size", "method", "mean_value", "error_percent", "rdi"}
    assert result.sweep == result.failures == [] and isinstance(result.folder, pathlib.Path)
