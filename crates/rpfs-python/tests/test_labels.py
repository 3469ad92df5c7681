"""Whole numbers as job names, and the labels of pandas."""

from typing import Any

import numpy as np
import pandas as pd
import pytest

import rpfs

TIMES = [[[2, 5]], [[4, 1]], [[3, 3]]]


def named(*jobs: Any, **keywords: Any) -> rpfs.Instance:
    return rpfs.Instance(TIMES, jobs=jobs, **keywords)


def test_numbers_that_can_only_be_names_are_names() -> None:
    frame = pd.DataFrame({"Job": [3, 1, 2], "Saw": [2, 4, 3], "Drill": [5, 1, 3], "Due": [9, 8, 7]})
    shop, order = rpfs.read(frame), frame.sort_values("Due")["Job"]
    assert rpfs.evaluate(shop, order).order == ["2", "1", "3"]
    assert rpfs.evaluate(shop, from_plan=[2, 7, 1, 3]).order == ["2", "1", "3"]
    result = rpfs.run_study(instances=[shop], methods=[lambda run: order], budget={"seconds": 9})
    assert result.runs.column("order") == [["2", "1", "3"]]


def test_numbers_that_can_only_be_indices_are_indices() -> None:
    assert rpfs.evaluate(named(3, 1, 2), np.array([1, 0, 2])).order == ["1", "3", "2"]
    assert rpfs.evaluate(named(0, 1, 2), [1, 0, 2]).order == ["1", "0", "2"]


def test_numbers_that_may_be_either_are_refused() -> None:
    with pytest.raises(
        rpfs.InputError, match='0 may be the job named "0", or the index of job "2"'
    ):
        rpfs.evaluate(named(2, 0, 1), [0, 1, 2])
    with pytest.raises(rpfs.InputError, match="ambiguous"):
        rpfs.solve(named(1, 2, 3), from_plan=[2, 1])
    assert rpfs.evaluate(named(2, 0, 1), ["0", "1", "2"]).indices == [1, 2, 0]


@pytest.mark.parametrize("keyword", ["due", "release", "weight"])
@pytest.mark.parametrize("jobs", [["B", "C", "A"], [3, 1, 2], ["J1", "J2", "J3"]])
def test_a_series_goes_by_its_labels(keyword: str, jobs: list[Any]) -> None:
    series = pd.Series([7, 8, 9], index=jobs).iloc[[2, 0, 1]]
    expected = named(*jobs, **{keyword: [7, 8, 9]})
    assert named(*jobs, **{keyword: series}) == expected
    assert named(*jobs).replace(**{keyword: series}) == expected


def test_every_list_by_job_or_by_machine_does() -> None:
    jobs, machines = list("ABC"), ["Saw", "Drill"]
    setups = np.arange(18).reshape(2, 3, 3) * (1 - np.eye(3, dtype=int))
    plain: dict[str, Any] = {"jobs": jobs, "machines": machines}
    expected = rpfs.Instance(TIMES, **plain, transport=[1, 2], copies=[3, 4], setups=setups)
    frames = [pd.DataFrame(it, columns=machines).iloc[:, ::-1] for it in TIMES]
    rows = [[pd.Series(level, machines)[::-1] for level in job] for job in TIMES]
    matrices = [pd.DataFrame(it, jobs, jobs).iloc[[2, 0, 1], ::-1] for it in setups]
    by_machine: dict[str, Any] = {
        "transport": pd.Series({"Drill": 2, "Saw": 1}),
        "copies": pd.Series({"Drill": 4, "Saw": 3}),
        "setups": matrices,
    }
    for times in (frames, rows, pd.Series(TIMES, jobs)[::-1]):
        assert rpfs.Instance(times, **plain, **by_machine) == expected
    assert expected.replace(jobs=pd.Series({"C": "c", "A": "a", "B": "b"})).jobs == list("abc")


@pytest.mark.parametrize("index", [[0, 1, 2], [2, 0, 1], [4, 6, 9]])
@pytest.mark.parametrize("jobs", [["B", "C", "A"], [3, 1, 2], [1, 2, 0]])
def test_the_columns_of_one_table_stay_together(index: list[int], jobs: list[Any]) -> None:
    frame = pd.DataFrame({"job": jobs, "due": [7, 8, 9]}, index)
    assert rpfs.Instance(TIMES, frame["due"], jobs=frame["job"]) == named(*jobs, due=[7, 8, 9])


def test_row_numbers_in_order_are_positions() -> None:
    for index in ([0, 1, 2], [4, 6, 9]):
        assert named(3, 1, 2, due=pd.Series([7, 8, 9], index)) == named(3, 1, 2, due=[7, 8, 9])
    sorted_later = pd.Series([7, 8, 9]).sort_values(ascending=False)
    shop = rpfs.Instance(TIMES, sorted_later, jobs=pd.Series(list("ABC")))
    assert shop == named(*"ABC", due=[7, 8, 9])


@pytest.mark.parametrize(
    ("jobs", "index", "message"),
    [
        ("ABC", ["A", "B", "X"], 'due: it has no label for job "C"'),
        ("ABC", ["A", "B", "B"], 'no label for job "C"'),
        ("ABC", ["x", "y", "z"], 'no label for job "A"'),
        ("ABC", [2, 0, 1], "row numbers are out of order"),
        ([2, 0, 1], [0, 1, 2], "may be row numbers or the jobs' names"),
        ([1, 2, 3], [1, 2, 4], 'no label for job "3"'),
    ],
)
def test_labels_that_leave_a_doubt_are_refused(jobs: Any, index: Any, message: str) -> None:
    with pytest.raises(rpfs.InputError, match=message):
        named(*jobs, due=pd.Series([7, 8, 9], index))


def test_series_for_unnamed_jobs_must_agree() -> None:
    due = pd.Series([7, 8, 9], list("xyz"))
    with pytest.raises(rpfs.InputError, match="release: its labels are not those of due"):
        rpfs.Instance(TIMES, due, release=due[::-1])
