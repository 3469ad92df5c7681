import numpy as np
import pandas as pd
import pytest

import rpfs

ROWS = [("A", "M1", 0, 1), ("A", "M2", 1, 11), ("A", "M3", 11, 12), ("7", "M1", 1, 4)]


def oven():
    return rpfs.Instance([[[1, 10, 1]], [[3, None, 1]]], due=[12, 6], jobs=["A", "7"])


def rows(start):
    keys = ("job", "machine", "start", "end")
    last = (7, "M3", np.float64(start), start + 1)
    return [{"level": 1, **dict(zip(keys, it, strict=True))} for it in [*ROWS, last]]


def test_a_plan_passes_as_itself_as_a_file_and_as_rows(tmp_path):
    shop = rpfs.generate("6x3x2", features=["setups", "shifts", "copies"])
    plan = rpfs.solve(shop, evaluations=100, objective="makespan")
    plan.save(tmp_path / "plan.xlsx")
    assert plan.scope == "orders"
    for form in [plan, tmp_path / "plan.xlsx", plan.operations, pd.DataFrame(plan.operations)]:
        verdict = rpfs.verify(shop, form, objective="makespan")
        assert verdict == rpfs.Verdict("makespan", True, [], plan.value, 0)


def test_a_job_may_overtake():
    assert rpfs.solve(oven()).value == 3
    verdict = rpfs.verify(oven(), rows(4.1 + 0.2))
    assert verdict and verdict.value == 0


def test_a_fault_has_its_rule_and_rows():
    verdict = rpfs.verify(oven(), rows(10.5))
    assert not verdict and verdict.value is None
    [fault] = verdict.faults
    assert fault.rule == "machines" and [it["start"] for it in fault.operations] == [11, 10.5]


@pytest.mark.parametrize(
    ("plan", "words"),
    [(["A", "7"], "list of dicts"), (3, "list of dicts"), ([{"job": "A"}], 'column "level"')],
)
def test_what_is_no_schedule_is_refused(plan, words):
    with pytest.raises(rpfs.InputError, match=words):
        rpfs.verify(oven(), plan)
