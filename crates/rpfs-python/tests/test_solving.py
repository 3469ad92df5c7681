"""`solve` and `evaluate`, against the command."""

import datetime
import threading
import time
from pathlib import Path
from typing import Any

import pandas as pd
import pytest
from conftest import EXAMPLES, FEATURES, REAL_SHOP, command, result_of, skip_if_left_out

import rpfs


def but_for_time(result: dict[str, Any]) -> dict[str, Any]:
    return {**result, "seconds": None}


@pytest.mark.parametrize("method", rpfs.methods())
def test_each_method_finds_the_commands_order(method: str) -> None:
    skip_if_left_out(method)
    shops = [rpfs.generate("14x5x3", 3), rpfs.generate("8x4x3", 3, features=REAL_SHOP)]
    for shop in {"mip": [rpfs.generate("5x4x3", 3)], "beam": shops[:1]}.get(method, shops):
        shop.save("shop.json")
        plan = rpfs.solve(shop, method=method, seed=5, evaluations=900)
        result = result_of(
            "solve", "shop.json", "--method", method, "--seed=5", "--evaluations=900"
        )
        assert (plan.value, plan.bound, plan.status, plan.order) == tuple(
            result[key] for key in ("value", "bound", "status", "order")
        )


def test_keywords_are_the_commands_flags() -> None:
    shop = rpfs.generate("12x4x2", 3, features=FEATURES)
    shop.save("shop.json")
    flags = "--objective late-jobs --then makespan --stall 300 --set population=50 --target 1"
    params = {"population": 50}
    plan = rpfs.solve(
        shop, "ga", objective="late-jobs", then="makespan", stall=300, params=params, target=1
    )
    result = result_of("solve", "shop.json", "--method", "ga", *flags.split())
    assert but_for_time(plan.to_dict()) == but_for_time(result)
    assert plan.trace[-1]["value"] == plan.value
    limit = datetime.timedelta(milliseconds=20)
    assert rpfs.solve(rpfs.generate("40x9x3"), "ga", time_limit=limit).stop == "time-limit"


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"method": "gx"}, "is not a method; choose from auto"),
        ({"objective": "best"}, "is not an objective"),
        ({"method": "ga", "params": {"populaton": 5}}, "has no parameter"),
        ({"method": "ga", "params": {"population": 10**15}}, "population"),
        ({"params": [1]}, "params is a dict"),
        ({"seed": -1}, "seed"),
        ({"seed": 2**64}, "seed"),
        ({"evaluations": 0}, "evaluations"),
        ({"stall": 1.5}, "stall"),
        ({"threads": 10**6}, "threads"),
        ({"time_limit": float("nan")}, "time_limit"),
        ({"time_limit": -1}, "time_limit"),
        ({"target": float("inf")}, "target"),
        ({"callback": 5}, "callback"),
        ({"now": 5}, "needs from_plan"),
        ({"from_plan": "missing.json"}, "cannot read"),
        ({"from_plan": ["X"]}, "names no job"),
        ({"from_plan": ["J1"], "now": 5}, "only an order"),
    ],
)
def test_bad_options_are_refused(example: rpfs.Instance, keywords: Any, message: str) -> None:
    with pytest.raises(rpfs.InputError, match=message):
        rpfs.solve(example, **keywords)


@pytest.mark.parametrize("order", [[0, 1, 2], [0, 1, 2, 2], [0, 1, 2, -1], ["J9"], "J1", 4, None])
def test_a_bad_order_is_refused(example: rpfs.Instance, order: Any) -> None:
    with pytest.raises(rpfs.InputError):
        rpfs.evaluate(example, order)


@pytest.mark.parametrize("name", ["plan.json", "plan.csv", "plan.svg", "plan.html"])
def test_files_are_the_commands(example: rpfs.Instance, name: str) -> None:
    rpfs.evaluate(example, [1, 3, 2, 0]).save(name)
    command("evaluate", EXAMPLES / "example.json", "--order", "J2,J4,J3,J1", "-o", f"own-{name}")
    assert Path(name).read_bytes() == Path(f"own-{name}").read_bytes()


def test_a_program_is_the_commands(example: rpfs.Instance) -> None:
    example.export("model.lp")
    command("export", EXAMPLES / "example.json", "-o", "own.lp")
    assert Path("model.lp").read_bytes() == Path("own.lp").read_bytes()


def test_a_plan_has_tables_and_a_chart(example: rpfs.Instance) -> None:
    plan = rpfs.solve(example.replace(start="2027-01-04", unit="hours"))
    jobs, operations = pd.DataFrame(plan.jobs), plan.operations.to_pandas()
    assert list(jobs["job"]) == plan.order == ["J4", "J1", "J3", "J2"]
    assert jobs["tardiness"].max() == plan.value == 6
    assert (operations["end"] - operations["start"]).sum() == example.times.sum()
    assert operations["start_date"].min() == pd.Timestamp("2027-01-04")
    assert str(plan._repr_svg_()).startswith("<svg") and "Tmax 6" in str(plan)
    for path in ("plan.doc", "no/such/plan.html"):
        with pytest.raises(rpfs.InputError):
            plan.save(path)


def test_replanning_keeps_the_past_as_the_command_does() -> None:
    shop = rpfs.generate("8x4x2", 3, features="copies,interleave")
    shop = shop.replace(start="2027-01-04", unit="minutes")
    first = rpfs.solve(shop, "ig", evaluations=500)
    first.save("plan.json")
    first.save("plan.xlsx")
    now = datetime.datetime(2027, 1, 4, 4)
    assert shop.time_of(now) == 240
    today = shop.replace(down=[{"machine": "M1", "from": 240, "to": 400}])
    today.save("today.json")
    flags = "--method ig --evaluations 500 --from plan.json --now 240"
    result = result_of("solve", "today.json", *flags.split())

    def begun(plan: rpfs.Plan) -> set[Any]:
        rows = [row for row in plan.operations if row["start"] < 240]
        return {(it["job"], it["level"], it["machine"], it["copy"], it["start"]) for it in rows}

    for earlier in (first, "plan.json", Path("plan.xlsx")):
        plan = rpfs.solve(today, "ig", evaluations=500, from_plan=earlier, now=now)
        assert but_for_time(plan.to_dict()) == but_for_time(result)
        assert begun(plan) == begun(first) != set()
        assert plan.value <= rpfs.evaluate(today, from_plan=earlier, now=240).value


def test_start_times_are_not_dropped_in_silence(example: rpfs.Instance) -> None:
    first = rpfs.solve(example)
    assert rpfs.evaluate(example, from_plan=first).notes == []
    delayed = rpfs.evaluate(example.replace(release=[5] * 4), first.order)
    with pytest.warns(rpfs.InputWarning, match="only the plan's order is kept") as caught:
        plan = rpfs.evaluate(example, from_plan=delayed)
    assert plan.notes == [str(caught[0].message)] and (plan.value, delayed.value) == (6, 11)


def test_a_callback_gets_each_improvement_on_the_calling_thread() -> None:
    shop, seen, threads = rpfs.generate("20x5x3", 3), [], set()

    def note(found: rpfs.Improvement) -> int:
        seen.append(found)
        threads.add(threading.get_ident())
        assert rpfs.evaluate(shop, found.order).value == found.value
        return 1

    plan = rpfs.solve(shop, "ga", evaluations=3000, callback=note)
    assert [it.value for it in seen] == plan.trace.column("value") and len(seen) > 3
    assert seen[-1].indices == plan.indices and threads == {threading.get_ident()}
    assert plan.order == rpfs.solve(shop, "ga", evaluations=3000).order


@pytest.mark.parametrize("method", ["auto", "bb", "ga"])
def test_a_callback_stops_the_run_by_true_or_by_raising(method: str) -> None:
    shop = rpfs.generate("40x9x3", 3)
    assert rpfs.solve(shop, method, callback=lambda _: True).stop == "interrupted"
    with pytest.raises(ZeroDivisionError):
        rpfs.solve(shop, method, seed=9, callback=lambda _: 1 / 0)
    best = rpfs.last_interrupted()
    assert best and (best.method, best.seed, best.stop) == (method, 9, "interrupted")


@pytest.mark.parametrize(
    ("method", "budget"),
    [
        ("auto", {"evaluations": 200_000}),
        ("beam", {"evaluations": 200_000}),
        ("sa", {"stall": 6000}),
    ],
)
def test_a_time_limit_that_is_not_reached_does_not_steer_a_counted_run(method, budget):
    shop = rpfs.generate("60x6x1", scenario=3)
    flags = {"objective": "total-tardiness", **budget}
    pauses = [0.6]

    def slow_at_first(_):
        time.sleep(pauses.pop() if pauses else 0)

    timed = (
        rpfs.solve(shop, method, time_limit=it, callback=slow_at_first, **flags) for it in (1, 60)
    )
    plan = next(it for it in timed if it.stop != "time-limit")
    assert plan.order == rpfs.solve(shop, method, **flags).order
