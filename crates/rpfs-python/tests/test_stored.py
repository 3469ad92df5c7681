"""Pickles and a study's folder that the release at 91e2552 wrote. They must always open whole."""

import json
import pickle
import runpy
import shutil
from functools import partial
from pathlib import Path
from typing import Any

import pytest
from conftest import STORED

import rpfs

RELEASE = STORED / "91e2552"


def unpickled(name: str) -> Any:
    return pickle.loads((RELEASE / name).read_bytes())


@pytest.mark.parametrize("name", ["solved", "replanned", "replanned-from-workbook", "evaluated"])
def test_a_pickled_plan(name: str) -> None:
    plan = unpickled("plans.pickle")[name]
    then = json.loads((RELEASE / "plans.json").read_text())[name]
    assert then["result"].items() <= plan.to_dict().items()
    assert (plan.trace, plan.notes) == (then["trace"], then["notes"])
    columns = ["job", "level", "machine", "copy", "start", "end"]
    assert [[row[it] for it in columns] for row in plan.operations] == then["starts"]
    assert name == "evaluated" or "Four-layer" in plan.jobs.column("product")


def test_all_else_that_pickles() -> None:
    it, plans = unpickled("others.pickle"), unpickled("plans.pickle")
    orders, shop = rpfs.read(RELEASE / "orders.xlsx"), rpfs.read(RELEASE / "shop.json")
    assert it["instance"] == orders and it["instance"].details == orders.details
    assert it["instance"].details["Quantity"][:3] == [30, 60, 40]
    assert it["instance"].account.startswith("orders.xlsx: 12x6x2")
    assert it["evaluator"](shop.indices) == it["interrupted"].plan.value == 22707
    assert it["improvement"].evaluations == 204 and it["improvement"].order == plans["solved"].order
    assert it["method"].name == "ts" and it["method"].parameters[0].default == "7"
    assert it["table"].column("completion") == plans["solved"].jobs.column("completion")
    run = it["run"]
    assert (run.instance, run.seed, run.seconds, run.evaluations) == (shop, 5, 1.5, 100)
    assert run.objective == run.evaluator.objective == "makespan"
    assert it["result"].runs.column("value") == [478, 608, 618, 767] and "RDI" in str(it["result"])
    assert isinstance(it["error"], rpfs.InputError) and str(it["error"]) == "bad"
    assert isinstance(it["warning"], rpfs.InputWarning)


def test_a_folder_with_a_partial_keeps_its_runs_and_then_knows_its_arguments() -> None:
    shutil.copytree(RELEASE / "folder", "out")
    rolled, before = runpy.run_path(str(RELEASE / "mine.py"))["rolled"], Path("out/runs.csv")
    stored = before.read_text()

    def study(shift: int) -> rpfs.StudyResult:
        methods: list[Any] = ["ga", partial(rolled, shift=shift)]
        budget = {"evaluations": 20}
        return rpfs.run_study(
            sizes=["5x4x3"], scenarios=[1, 3], methods=methods, budget=budget, out="out"
        )

    with pytest.warns(rpfs.InputWarning, match="does not say what values rolled carried"):
        study(2)
    assert study(2).runs.column("value") == [478, 608, 618, 767] and before.read_text() == stored
    with pytest.raises(rpfs.InputError, match="rolled has changed in shift"):
        study(3)
