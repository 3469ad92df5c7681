"""Studies, and functions as their methods."""

import csv
import gc
import json
import sys
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from conftest import command

import rpfs

SMALL: dict[str, Any] = {"sizes": ["5x4x3"], "budget": {"evaluations_per_job": 20}}
FILE = 'sizes = ["5x4x3"]\nreference = "bb"\nbudget = { evaluations-per-job = 20 }\n'


def sampling(run: rpfs.Run) -> Any:
    orders = np.tile(run.instance.indices, (run.evaluations or 1, 1))
    orders = np.random.default_rng(run.seed).permuted(orders, axis=1)
    return orders[run.evaluator(orders).argmin()]


def test_rows_are_those_of_the_commands_files() -> None:
    Path("study.toml").write_text(FILE + 'methods = ["ga", "sa"]\nsweep = [5]\n')
    assert command("experiment", "run", "study.toml", "--out", "own").returncode == 0
    with open("own/runs.csv") as file:
        theirs = [
            (it["method"], int(it["seed"]), it["order"].split()) for it in csv.DictReader(file)
        ]
    by_keys = rpfs.run_study(**SMALL, methods=["ga", "sa"], reference="bb", sweep=[5])
    for result in (rpfs.run_study("study.toml"), by_keys, rpfs.run_study("own")):
        assert [(it["method"], it["seed"], it["order"]) for it in result.runs] == theirs
        assert result.sweep.column("evaluations_per_job") == [5] * 8
        assert result.summary.column("method") == ["ga", "sa"]
        assert (result.folder / "report.html").exists() and "5x4x3" in str(result)


def test_a_function_is_a_method() -> None:
    shop = rpfs.generate("6x3x2", 3, features="copies,interleave")
    methods: list[Any] = [
        sampling,
        {"label": "plan", "function": lambda run: rpfs.solve(run.instance, "sa", evaluations=70)},
        lambda run: {"order": run.instance.indices, "evaluations": 3},
    ]
    result = rpfs.run_study(instances=[shop], methods=methods, budget={"evaluations": 90})
    assert result.runs.column("method") == ["sampling", "plan", "<lambda>"]
    assert result.runs.column("evaluations") == [90, 70, 3]
    first = result.runs[0]
    again = sampling(rpfs.Run(shop, seed=first["seed"], evaluations=90))
    assert rpfs.evaluate(shop, again).order == first["order"]
    assert rpfs.evaluate(shop, again).value == first["value"]


def test_a_plans_evaluations_add_to_the_evaluators() -> None:
    def polished(run: rpfs.Run) -> rpfs.Plan:
        return rpfs.solve(run.instance, "sa", evaluations=30, from_plan=sampled(run).order)

    def sampled(run: rpfs.Run) -> rpfs.Plan:
        run.evaluator([run.instance.indices] * 50)
        return rpfs.evaluate(run.instance, run.instance.indices)

    keys: dict[str, Any] = {"sizes": ["12x6x3"], "scenarios": [3], "methods": [sampled, polished]}
    assert rpfs.run_study(**keys, budget={"evaluations": 80}).runs.column("evaluations") == [50, 80]
    with pytest.warns(rpfs.InputWarning, match="overran its 79 evaluations with 80"):
        rpfs.run_study(**keys, budget={"evaluations": 79})


@pytest.mark.parametrize(
    ("function", "cause"),
    [
        (lambda run: 1 / 0, "ZeroDivisionError"),
        (lambda run: None, "an order is a list"),
        (lambda run: [0, 0, 1, 2, 3], "no permutation"),
        (lambda run: {"order": range(5), "evaluations": 101}, "overran its 100 evaluations"),
    ],
)
def test_a_run_that_fails_is_a_row_and_a_warning(function: Any, cause: str) -> None:
    with pytest.warns(rpfs.InputWarning, match=cause):
        result = rpfs.run_study(**SMALL, methods=["ga", function])
    assert len(result.runs) == len(result.failures) == 4


def test_a_folder_carries_on_and_knows_its_function() -> None:
    calls: list[rpfs.Run] = []

    def mine(run: rpfs.Run) -> Any:
        calls.append(run)
        if len(calls) == 3:
            raise KeyboardInterrupt
        return range(5)

    with pytest.raises(KeyboardInterrupt):
        rpfs.run_study(**SMALL, methods=[mine], out="out", jobs=1)
    refused = command("experiment", "run", "out")
    assert refused.returncode == 2 and "mine is a function" in refused.stderr
    with pytest.raises(rpfs.InputError, match="mine is a function"):
        rpfs.run_study("out")
    assert len(rpfs.run_study(**SMALL, methods=[mine], out="out").runs) == 4 == len(calls) - 1
    assert command("experiment", "report", "out").returncode == 0
    with pytest.raises(rpfs.InputError, match="different study"):
        rpfs.run_study(**SMALL, methods=[{"label": "mine", "function": sampling}], out="out")


def test_keys_replace_those_of_a_built_in_study_and_leave_nothing_behind() -> None:
    result = rpfs.run_study("table2", **SMALL, reference="bb", sweep=None, replications=1)
    assert len(result.runs) == 16 and not result.sweep
    folder = result.folder
    del result
    gc.collect()
    assert not folder.exists() and not list(Path().iterdir())


def test_commands_run_only_if_allowed() -> None:
    answer = """print('{"order": ["J1", "J2", "J3", "J4", "J5"]}')"""
    methods = [{"label": "own", "command": [sys.executable, "-c", answer]}]
    with pytest.raises(rpfs.InputError, match="runs commands"):
        rpfs.run_study(**SMALL, methods=methods)
    assert len(rpfs.run_study(**SMALL, methods=methods, allow_commands=True).runs) == 4


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"sizes": ["5x4"]}, "study, sizes: .* is not a size"),
        ({"methods": ["gx"]}, "study, methods: .* is not a method"),
        ({"methods": "ga"}, "methods is a list"),
        ({"methods": [sampling, sampling]}, "taken"),
        ({"budget": None}, "budget"),
        ({"budget": {"seconds": float("nan")}}, "nan"),
        ({"replicates": 2}, "did you mean `replications`"),
        ({"instances": [5]}, "no instance"),
        ({"time_scale": 0}, "time_scale"),
        ({"study": "table9"}, "built-in studies"),
    ],
)
def test_a_bad_study_is_refused(keys: dict[str, Any], message: str) -> None:
    with pytest.raises(rpfs.InputError, match=message):
        rpfs.run_study(**{**SMALL, "methods": ["ga"], **keys})


def test_reported_orders_make_the_trace_and_the_report_is_at_hand(example: rpfs.Instance) -> None:
    def mine(run: rpfs.Run) -> Any:
        order = np.array([1, 3, 2, 0])
        run.evaluator([order, order])
        run.report(order)
        order[:] = [3, 0, 2, 1]
        run.report(order, evaluations=5)
        return {"order": order, "evaluations": 8}

    result = rpfs.run_study(instances=[example], methods=[mine, "sa"], budget={"evaluations": 9})
    lines = next(result.folder.glob("records/*")).read_text().splitlines()
    record = json.loads(next(it for it in lines if '"mine"' in it))
    assert [(it[0], it[2]) for it in record["run"]["solved"]["trace"]] == [(2, 12), (5, 6)]
    profile = result.figures["profile"]
    assert ">mine<" in profile.svg and profile.pdf.startswith(b"%PDF")
    assert "| mine |" in result.tables["rdi"].markdown and "tabular" in result.tables["rdi"].latex


def test_the_analysis_of_variance_is_that_of_least_squares_on_the_runs() -> None:
    grid = {"neighbourhood": ["swap", "insert", "reverse"], "stages": [2, 50]}
    design = {"method": "sa", "design": "full", "grid": grid}
    result = rpfs.run_study(**{**SMALL, "sizes": ["12x4x2"]}, methods=[design], replications=3)
    runs = result.runs.to_pandas()
    values = runs.groupby("instance")["value"]
    rdi = (runs["value"] - values.transform("min")) / values.transform(np.ptp)
    kind, stages = (runs["method"].str.split().str[it] for it in (1, 2))

    def unexplained(*factors: Any) -> float:
        columns = np.hstack([it.to_numpy()[:, None] == it.unique().tolist() for it in factors])
        fit = np.linalg.lstsq(columns.astype(float), rdi, rcond=None)[0]
        return float(((rdi - columns @ fit) ** 2).sum())

    block = runs["instance"]
    residual = unexplained(block, runs["method"])
    for source, freedom, squares in [
        ("neighbourhood", 2, unexplained(block, stages) - unexplained(block, stages, kind)),
        ("neighbourhood x stages", 2, unexplained(block, stages, kind) - residual),
    ]:
        ratio = squares / freedom / (residual / 63)
        row = f"| {source} | {freedom} | {squares:.4f} | {squares / freedom:.4f} | {ratio:.2f} |"
        assert row in result.tables["anova-sa"].markdown
